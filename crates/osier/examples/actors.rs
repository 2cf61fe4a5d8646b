//! Actors as coroutines: each yields an order in every turn, and is resumed with what it sees.

use osier::{Engine, FromValue, IntoValue, Limits, Result, Source, Step};

const SCRIPT: &str = r#"
(define (guard-post)
  (let patrol ((step 2))
    (let ((sight (yield `(walk ,step))))
      (when sight.intruder (yield `(shout ,(string-append "halt, " sight.intruder))))
      (patrol (if (< 0 sight.position 4) step (- step))))))

(define (courier)
  (for-each (lambda (step) (yield `(walk ,step))) '(3 3))
  'rest)

(define (philosopher)
  (yield 'rest)
  (let think () (think)))
"#;

#[derive(FromValue)]
enum Order {
    Walk(i32),
    Shout(String),
    Rest,
}

#[derive(IntoValue)]
struct Sight {
    position: i32,
    intruder: Option<&'static str>,
}

fn main() -> Result<()> {
    let mut engine = Engine::new();
    engine.set_nil_is_false(true);
    engine.load(Source::new("actors.scm", SCRIPT))?;

    let mut actors = Vec::new();
    for name in ["guard-post", "courier", "philosopher"] {
        let mut task = engine.start(name, ())?;
        // This much from one `yield` to the next, however long it lives.
        task.set_limits(Limits::default().fuel(1500));
        actors.push((name, task, 0));
    }

    for turn in 1..=5 {
        actors.retain_mut(|(name, task, position)| {
            let sight = Sight { position: *position, intruder: (turn == 4).then_some("thief") };
            let (news, lives) = match engine.resume_with(task, sight, 1000) {
                Ok(Step::Yielded(Order::Walk(step))) => {
                    *position += step;
                    (format!("walks to {position}"), true)
                }
                Ok(Step::Yielded(Order::Shout(words))) => (format!("shouts {words:?}"), true),
                Ok(Step::Yielded(Order::Rest)) => ("rests".into(), true),
                Ok(Step::Done(_)) => ("is done".into(), false),
                Ok(_) => ("is still thinking".into(), true),
                Err(error) => (format!("is removed: {}", error.message()), false),
            };
            println!("turn {turn}: {name} {news}");
            lives
        });
    }
    Ok(())
}
