//! A vocabulary as the entries of a manual.

use osier_eval::Documentation;
use osier_vm::call_text;

use super::{Group, Meaning, Operands, Vocabulary, Word};

impl Vocabulary {
    /// An entry for each name, sorted. That of a class lists its members, and each of those has its own
    /// under a name such as `Vec2.length`.
    pub fn manual(&self) -> Vec<Documentation> {
        let mut entries = Vec::new();
        add_words(&mut entries, &self.words, "");
        for Group { name, words } in &self.modules {
            let start = entries.len();
            add_words(&mut entries, words, &format!("It must be imported from ({name})."));
            entries[start..].iter_mut().for_each(|entry| entry.needs_import = true);
        }
        for Group { name, words } in &self.classes {
            let members = Vec::from_iter(words.iter().map(|word| word.name.as_str())).join(", ");
            let text = if words.is_empty() { members } else { format!("Its members: {members}.") };
            entries.push(entry(name, name.clone(), &[&text], "Class"));
            for word in words {
                let mut member = entry_of(&format!("{name}.{}", word.name), &word.meaning, "");
                let is_method = matches!(word.meaning, Meaning::Function(_));
                member.kind = Some(if is_method { "Method" } else { "Attribute" });
                entries.push(member);
            }
        }
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        entries
    }
}

/// `note` tells where the words are visible.
fn add_words(entries: &mut Vec<Documentation>, words: &[Word], note: &str) {
    for Word { name, meaning } in words {
        entries.push(entry_of(name, meaning, note));
        let Meaning::Form(_, _, rules) = meaning else { continue };
        for (_, rule) in rules {
            if let Operands::Scope(words) = rule {
                add_words(entries, words, &format!("It exists only within `{name}`."));
            }
        }
    }
}

fn entry_of(name: &str, meaning: &Meaning, note: &str) -> Documentation {
    let (usage, kind) = match meaning {
        Meaning::Variable => return entry(name, name.into(), &[note], "Variable"),
        Meaning::Alias(standard) => {
            return entry(name, name.into(), &[&format!("The standard `{standard}`.")], "Alias");
        }
        Meaning::Function(usage) => (&usage.description, "Procedure"),
        Meaning::Form(usage, ..) => (&usage.description, "Syntax"),
    };
    entry(name, call_text(name, &usage.parameters), &[&usage.doc, note], kind)
}

fn entry(name: &str, signature: String, text: &[&str], kind: &'static str) -> Documentation {
    let mut entry = Documentation::default();
    (entry.name, entry.signatures) = (name.into(), vec![signature]);
    (entry.text, entry.kind) = (text.join(" ").trim().into(), Some(kind));
    entry
}
