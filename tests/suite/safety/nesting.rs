//! Deep source and deep data, on a small stack.

use std::fmt::Write;

use osier_eval::{Env, Limits, eval};
use osier_reader::{Options, Tokens, dump, read};

use super::shapes::DEEP;
use super::{attempt, limited, on_a_small_stack, outcome, source};

const DEPTH: usize = 10_000;

#[test]
fn deep_source_passes_through_every_stage() {
    on_a_small_stack(|| {
        for (name, shape) in DEEP {
            let program = source(&shape(DEPTH));
            let mut env = Env::new();
            let trees =
                env.lower_program(&program).unwrap_or_else(|error| panic!("{name}: {error}"));
            let values: Vec<_> = trees.iter().map(|tree| eval(tree, &mut env).unwrap()).collect();
            assert_eq!(env.write(values.last().unwrap()).unwrap(), DEPTH.to_string(), "{name}");
        }
    });
}

#[test]
fn deep_source_passes_through_every_dump() {
    on_a_small_stack(|| {
        let levels = DEPTH / 4;
        let program = "(lambda (x) (if x (list ".repeat(levels) + "'#((0))" + &")))".repeat(levels);
        let program =
            source(&format!("{}{program}{}", "(list ".repeat(levels), ")".repeat(levels)));
        let mut env = Env::new();
        let (data, trees) = (read(&program).unwrap(), env.lower_program(&program).unwrap());
        let listing = env.disassemble(&trees).unwrap().remove(0);
        let tokens: Vec<_> = Tokens::new(program.text(), Options::default()).collect();
        let mut dumps = vec![
            dump::tokens_text(&program, &tokens).to_string(),
            dump::tokens_json(&program, &tokens).to_string(),
            dump::data_text(&data).to_string(),
            dump::data_json(&data).to_string(),
            osier_ast::dump::text(&trees),
            osier_ast::dump::json(&trees),
            osier_ast::dump::dot(&trees),
            listing.to_string(),
            listing.to_json(),
            String::new(),
        ];
        write!(dumps.last_mut().unwrap(), "{trees:?}").unwrap();
        for (index, dump) in dumps.iter().enumerate() {
            assert!(dump.matches("list").count() >= 2 * levels, "dump {index} is cut short");
            assert!(dump.len() < 1000 * DEPTH, "dump {index} has {} bytes", dump.len());
        }
        assert!(env.check(&program).is_empty());
    });
}

#[test]
fn source_past_the_limit_gets_a_short_refusal() {
    on_a_small_stack(|| {
        let nested =
            |depth: usize| format!("#;{}{} 1", "(".repeat(depth - 1), ")".repeat(depth - 1));
        let mut env = Env::new();
        assert_eq!(outcome(&mut env, &nested(Options::DEFAULT_MAX_DEPTH)), "1");
        for (program, code) in [
            (nested(Options::DEFAULT_MAX_DEPTH + 1), "osier::limit::nesting"),
            ("(".repeat(10_000_000), "osier::limit::nesting"),
            ("'".repeat(10_000_000), "osier::limit::nesting"),
            (
                "(define-syntax m (syntax-rules () ((_) (list (m))))) (m)".into(),
                "osier::limit::code_depth",
            ),
        ] {
            let error = attempt(&mut env, &program).unwrap_err();
            assert_eq!(error.code(), code);
            assert!(osier_cli::render(&error).len() < 1500);
        }
    });
}

#[test]
fn data_of_any_depth_is_printed_compared_hashed_collected_and_frozen() {
    on_a_small_stack(|| {
        for (wrap, brackets) in [("list", 2), ("vector", 3), ("(lambda (x) (cons x 0))", 6)] {
            let mut env = limited(Limits::default());
            let program = format!(
                "(define (nest) (do ((i 0 (+ i 1)) (x 0 ({wrap} x))) ((= i 100000) x)))
                 (define deep (nest))
                 (define table (make-hash-table))
                 (hash-table-set! table deep 'found)
                 (define port (open-output-string))
                 (write deep port)
                 (close-port port)
                 (list (equal? deep (nest)) (hash-table-ref table (nest)))"
            );
            assert_eq!(outcome(&mut env, &program), "(#t found)");
            env.evaluator(&mut ()).collect_garbage().unwrap();
            let mut env = env.freeze().unwrap().env();
            assert_eq!(outcome(&mut env, "(hash-table-ref table (nest))"), "found");
            assert_eq!(outcome(&mut env, "deep").len(), 100_000 * brackets + 1);
            assert_eq!(outcome(&mut env, "(eval (list 'quote deep))"), "osier::run::out_of_range");
            assert!(format!("{:#}", attempt(&mut env, "(+ deep 1)").unwrap_err()).len() < 300);
        }
    });
}

#[test]
fn a_cycle_is_an_error_where_it_has_no_meaning() {
    let mut env = limited(Limits::default().fuel(100_000));
    attempt(&mut env, "(define cycle (list 'list 1)) (set-car! (cdr cycle) cycle)").unwrap();
    for (program, expected) in [
        ("(eval (list 'quote cycle))", "#0=(list #0#)"),
        ("(eval cycle)", "osier::syntax::circular"),
        ("(json-write cycle)", "osier::run::no_json_form"),
        ("(write-simple cycle)", "osier::run::wrong_type"),
        ("(apply + (circular-list 1))", "osier::run::wrong_type"),
    ] {
        assert_eq!(outcome(&mut env, program), expected);
    }
}
