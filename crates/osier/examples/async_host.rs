//! Scripts that await the host's functions, as tasks of tokio.

use std::error::Error;
use std::time::Duration;

use osier::{Async, Engine, Source};
use tokio::time::{sleep, timeout};

const SCRIPT: &str = r#"
(define (quote-for items)
  (guard (error ((error-object? error) (error-object-message error)))
    (string-append (number->string (apply + (map fetch-price items))) " cents")))
"#;

/// Stands in for a request to another service.
async fn fetch_price(item: &str) -> Result<u32, String> {
    sleep(Duration::from_millis(2)).await;
    match item {
        "tea" => Ok(250),
        "cake" => Ok(400),
        _ => Err(format!("nobody sells {item}")),
    }
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let mut engine = Engine::new();
    engine.register("fetch-price", Async(fetch_price))?;
    engine.load(Source::new("shop.scm", SCRIPT))?;
    let shop = engine.freeze()?;

    // An evaluation is a `Send` future, so it can be spawned.
    let requests = [vec!["tea", "cake", "tea"], vec!["tea", "moon rock"]].map(|items| {
        let mut engine = shop.engine();
        tokio::spawn(async move { engine.call_async::<String>("quote-for", (items,)).await })
    });
    for request in requests {
        println!("{}", request.await??);
    }

    // A busy script yields now and then, and dropping its future cancels it.
    let spin = engine.eval_async::<()>("(let spin () (spin))");
    if timeout(Duration::from_millis(10), spin).await.is_err() {
        println!("cancelled");
    }
    println!("{}", engine.eval_async::<u32>("(fetch-price 'cake)").await?);
    Ok(())
}
