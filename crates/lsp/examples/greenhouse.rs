//! An application whose scripts get an editor that knows its functions, its form and its class.
//!
//! `greenhouse lsp` serves an editor, `greenhouse FILE` runs a script, and `greenhouse` runs its own.

use std::error::Error;
use std::path::Path;

use osier::{Documented, Engine, Form, Object};
use osier_lsp::{Indent, Project, Server, Style};

const SCRIPT: &str = r#"
(let ((tomatoes (bed "tomatoes")))
  (at-dawn
    (when (tomatoes.drier-than? 0.5)
      (water! tomatoes.crop 3))))
"#;

#[derive(Object)]
struct Bed {
    pub crop: String,
    pub moisture: f64,
}

#[osier::methods]
impl Bed {
    /// The bed in which crop grows.
    fn new(crop: String) -> Bed {
        Bed { crop, moisture: 0.25 }
    }

    /// Whether its moisture is below limit.
    #[osier(name = "drier-than?")]
    fn is_drier_than(&self, limit: f64) -> bool {
        self.moisture < limit
    }
}

pub(crate) fn engine() -> osier::Result<Engine> {
    let mut engine = Engine::new();
    engine.register_class::<Bed>()?;
    let water = |crop: String, litres: u32| println!("{litres} litres for the {crop}");
    engine.register("water!", Documented::new("crop litres", "Opens the tap of a bed.", water))?;
    let at_dawn = Form::new(1, |cx, operands| operands[0].eval::<()>(cx));
    engine.register_form("at-dawn", at_dawn.documented("body", "Runs body in the morning."))?;
    Ok(engine)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut engine = engine()?;
    match std::env::args().nth(1).as_deref() {
        Some("lsp") => {
            let style = Style::default().indent("at-dawn", Indent::Body(0));
            Server::new(Project::default().vocabulary(engine.vocabulary()?).style(style))
                .serve_stdio()?;
        }
        Some(file) => engine.load(Path::new(file))?,
        None => engine.load(SCRIPT)?,
    }
    Ok(())
}
