//! The requests, each from its parameters to its result.

pub mod completion;
pub mod diagnostics;
mod help;
mod layout;
mod navigation;
mod rename;
mod symbols;

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use crate::checking::Checker;
use crate::positions::Encoding;
use crate::transport::{Answer, refusal};

pub fn capabilities(encoding: Encoding) -> Value {
    json!({
        "positionEncoding": encoding.name(),
        // Changes come as ranges.
        "textDocumentSync": {"openClose": true, "change": 2, "save": true},
        "completionProvider": {"triggerCharacters": ["."]},
        "hoverProvider": true,
        "signatureHelpProvider": {"triggerCharacters": [" ", "(", ","]},
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": {"prepareProvider": true},
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        "documentFormattingProvider": true,
        "semanticTokensProvider": {"legend": symbols::legend(), "full": true, "range": true},
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
        "experimental": {"expandMacro": true},
    })
}

/// Whether editors ask this by themselves, and again after each change.
pub fn is_routine(method: &str) -> bool {
    method.starts_with("textDocument/semanticTokens") || method == "textDocument/documentHighlight"
}

pub fn answer(checker: &Checker<'_>, method: &str, params: &Value) -> Answer {
    let feature = match method {
        "textDocument/hover" => help::hover,
        "textDocument/signatureHelp" => help::signature,
        "textDocument/definition" => navigation::definition,
        "textDocument/references" => navigation::references,
        "textDocument/documentHighlight" => navigation::highlights,
        "textDocument/prepareRename" => rename::prepare,
        "textDocument/rename" => rename::rename,
        "textDocument/documentSymbol" => symbols::of_document,
        "workspace/symbol" => symbols::of_workspace,
        "textDocument/semanticTokens/full" | "textDocument/semanticTokens/range" => symbols::tokens,
        "textDocument/codeAction" => diagnostics::fixes,
        "textDocument/formatting" => layout::format,
        "osier/expandMacro" => layout::expand,
        "shutdown" => return Ok(Value::Null),
        _ => {
            return Err(refusal(
                ErrorCode::MethodNotFound,
                format!("there is no method `{method}`"),
            ));
        }
    };
    feature(checker, params)
}
