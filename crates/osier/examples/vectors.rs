//! A Rust type that scripts use as they use numbers: a derived `Vec2` with operators.

use std::fmt;

use osier::{Engine, Object, Result, Source};

const SCRIPT: &str = r#"
(define gravity (vec2 0 -10))

(define (fly! ball seconds)
  (set! ball.velocity (+ ball.velocity (* gravity seconds)))
  (set! ball.position (+ ball.position (* ball.velocity seconds)))
  (when (< ball.position.y 0)
    (set! ball.position.y 0)
    (set! ball.velocity (vec2-zero))))

(define (throw ball)
  (do () ((= ball.velocity (vec2-zero)) ball.position)
    (fly! ball 0.5)
    (display (list ball.position 'speed (round ball.velocity.length)))
    (newline)))
"#;

#[derive(Object, Clone, Copy, PartialEq)]
#[osier(eq, display)]
struct Vec2 {
    pub x: f64,
    pub y: f64,
}

#[osier::methods]
impl Vec2 {
    /// The vector with those parts.
    fn new(x: f64, y: f64) -> Vec2 {
        Vec2 { x, y }
    }

    fn zero() -> Vec2 {
        Vec2::new(0.0, 0.0)
    }

    #[osier(get)]
    fn length(&self) -> f64 {
        self.x.hypot(self.y)
    }

    #[osier(overload = "+")]
    fn plus(self, other: Vec2) -> Vec2 {
        Vec2::new(self.x + other.x, self.y + other.y)
    }

    #[osier(overload = "*")]
    fn times(self, factor: f64) -> Vec2 {
        Vec2::new(self.x * factor, self.y * factor)
    }
}

impl fmt::Display for Vec2 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}, {}>", self.x, self.y)
    }
}

#[derive(Object)]
struct Ball {
    pub position: Vec2,
    pub velocity: Vec2,
}

fn main() -> Result<()> {
    let mut engine = Engine::new();
    engine.set_nil_is_false(true);
    engine.set_output(std::io::stdout());
    engine.register_class::<Vec2>()?;
    engine.load(Source::new("ball.scm", SCRIPT))?;

    let ball = Ball { position: Vec2::zero(), velocity: Vec2::new(4.0, 12.0) };
    let landing: Vec2 = engine.call("throw", (ball,))?;
    println!("it lands {} away", landing.length());
    Ok(())
}
