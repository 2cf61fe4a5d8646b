//! What dates need of the grant of the clock.

use osier::{Engine, Grant};

use super::check;

#[test]
fn only_the_present_and_the_local_zone_need_the_clock() {
    let mut engine = Engine::new();
    engine.load(r#"(define day (make-date 0 0 0 9 1 1 2000 "Asia/Tokyo"))"#).unwrap();
    let mut engine = engine.freeze().unwrap().engine();
    check(
        &mut engine,
        &[("(time-utc->date (date->time-utc day) 0)", "#<date 2000-01-01T00:00:00Z>")],
    );
    let scripts = [
        "(current-time)",
        "(current-time time-process)",
        "(current-date 0)",
        "(current-julian-day)",
        "(date-in-zone day)",
        "(julian-day->date 0)",
        r#"(string->date "2000-01-01" "~1")"#,
        r#"(string->date "01/01/00" "~D" 0)"#,
    ];
    check(&mut engine, &scripts.map(|script| (script, "run::denied")));
    engine.grant(Grant::Clock);
    scripts.into_iter().for_each(|script| engine.load(script).unwrap());
}
