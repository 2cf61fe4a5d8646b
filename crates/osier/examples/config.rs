//! Configuration as a script: it computes a Rust struct, and a mistake is shown where it was written.

use std::time::Duration;

use osier::{Engine, FromValue, Limits, Result, Source};

#[derive(FromValue)]
struct Config {
    servers: Vec<Server>,
    timeout: Duration,
}

#[derive(FromValue)]
struct Server {
    host: String,
    port: u16,
    #[osier(default)]
    verbose: bool,
}

const SCRIPT: &str = r#"
(define (server host port)
  `((host . ,host) (port . ,port) (verbose . ,(if debug #t #f))))

`((servers ,(server "a.example" 8080)
           ,(server "b.example" 8081))
  (timeout . 2.5))
"#;

fn main() -> Result<()> {
    let config = read(SCRIPT, None)?;
    for Server { host, port, verbose } in config.servers {
        println!("{host}:{port}, verbose: {verbose}, timeout: {:?}", config.timeout);
    }

    for (right, wrong) in [("8081", "80810"), ("timeout", "timeuot")] {
        if let Err(error) = read(&SCRIPT.replace(right, wrong), None) {
            println!("\n{error:#}");
        }
    }
    Ok(())
}

fn read(text: &str, debug: Option<bool>) -> Result<Config> {
    let mut engine = Engine::new();
    // `None` is `nil` here, which would otherwise count as true in `(if debug …)`.
    engine.set_nil_is_false(true);
    engine.set_limits(Limits::default().fuel(1_000_000).memory(16 << 20));
    engine.set("debug", debug)?;
    engine.eval(Source::new("config.scm", text))
}
