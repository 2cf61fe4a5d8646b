//! Business rules: load them once, freeze them, and evaluate serde records on several threads.

use std::thread;

use osier::{Engine, Limits, Result, Serde, Snapshot, Source};
use serde::{Deserialize, Serialize};

const RULES: &str = r#"
(define discounts (json-object 'gold 15 'silver 5))

(define (subtotal order)
  (apply + (map (lambda (line) (* line.cents line.count)) order.lines)))

(define (decide order)
  (let* ((percent (hash-table-ref/default discounts order.customer.tier 0))
         (total (quotient (* (subtotal order) (- 100 percent)) 100)))
    (if (> total 50000)
        `(review ,(string-append order.customer.name " orders too much"))
        `(accept ,total))))
"#;

#[derive(Serialize)]
struct Order {
    customer: Customer,
    lines: Vec<Line>,
}

#[derive(Serialize)]
struct Customer {
    name: &'static str,
    tier: &'static str,
}

#[derive(Serialize)]
struct Line {
    cents: u32,
    count: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Decision {
    Accept(u32),
    Review(String),
}

fn main() -> Result<()> {
    let mut engine = Engine::new();
    // Otherwise a field that is `None` would pass a test such as (if order.approved ...).
    engine.set_nil_is_false(true);
    engine.load(Source::new("rules.scm", RULES))?;
    engine.set_limits(Limits::default().fuel(100_000).memory(16 << 20));
    let rules = engine.freeze()?;

    let orders = [order("Acme", "gold", 3), order("Bolt", "none", 1), order("Crux", "silver", 40)];
    let decisions = thread::scope(|scope| {
        let workers = orders.each_ref().map(|order| scope.spawn(|| decide(&rules, order)));
        workers.map(|worker| worker.join().expect("no worker panics"))
    });
    for (order, decision) in orders.iter().zip(decisions) {
        match decision? {
            Decision::Accept(cents) => println!("{} pays {cents} cents", order.customer.name),
            Decision::Review(reason) => println!("review: {reason}"),
        }
    }

    // A stranger's expression can use the rules, but can neither change them nor run for ever.
    for guest in [r#"(hash-table-set! discounts "none" 100)"#, "(let spin () (spin))"] {
        if let Err(error) = rules.engine().eval::<()>(guest) {
            println!("{}", error.code());
        }
    }
    Ok(())
}

/// Each order gets an engine of its own, so that none can affect another.
fn decide(rules: &Snapshot, order: &Order) -> Result<Decision> {
    let Serde(decision) = rules.engine().call("decide", (Serde(order),))?;
    Ok(decision)
}

fn order(name: &'static str, tier: &'static str, count: u32) -> Order {
    let lines = vec![Line { cents: 2000, count }, Line { cents: 500, count: 2 }];
    Order { customer: Customer { name, tier }, lines }
}
