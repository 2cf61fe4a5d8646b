//! What it costs to cross between host and script, to make an engine, and to use two threads.
//!
//! Each peer is used in the quickest way that its ordinary API offers. After criterion's own report
//! comes a table of the ratios that Osier promises.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};
use std::{fs, thread};

use criterion::{Criterion, SamplingMode};
use mlua::Lua;
use osier::{Engine, Procedure, Snapshot, Step};

/// How many times a script's loop calls the host.
const CALLS: i64 = 1000;

fn main() {
    let (started, results) = (SystemTime::now(), results_directory());
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_secs(1))
        .measurement_time(Duration::from_secs(3))
        .output_directory(&results)
        .configure_from_args();
    host_to_script(&mut criterion);
    script_to_host(&mut criterion);
    objects(&mut criterion);
    resume(&mut criterion);
    new_engine(&mut criterion);
    threads(&mut criterion);
    criterion.final_summary();
    report(&Medians { results, started });
}

fn host_to_script(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("host_to_script");

    let mut engine = Engine::new();
    let add: Procedure = engine.eval("(lambda (a b) (+ a b))").unwrap();
    let mut call = || engine.call::<i64>(&add, black_box((40_i64, 2_i64))).unwrap();
    assert_eq!(call(), 42);
    group.bench_function("osier", |bencher| bencher.iter(&mut call));

    let lua = Lua::new();
    let add: mlua::Function = lua.load("function(a, b) return a + b end").eval().unwrap();
    let mut call = || add.call::<i64>(black_box((40_i64, 2_i64))).unwrap();
    assert_eq!(call(), 42);
    group.bench_function("mlua", |bencher| bencher.iter(&mut call));

    let (rhai, mut scope) = (rhai::Engine::new(), rhai::Scope::new());
    let ast = rhai.compile("fn add(a, b) { a + b }").unwrap();
    let mut call = || {
        let (options, args) = (rhai::CallFnOptions::new().eval_ast(false), (40_i64, 2_i64));
        rhai.call_fn_with_options::<i64>(options, &mut scope, &ast, "add", black_box(args)).unwrap()
    };
    assert_eq!(call(), 42);
    group.bench_function("rhai", |bencher| bencher.iter(&mut call));
}

fn script_to_host(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("script_to_host");

    let mut engine = Engine::new();
    engine.register("add", |a: i64, b: i64| a + b).unwrap();
    let text = "(lambda (n) (do ((i 0 (+ i 1)) (sum 0 (add sum 2))) ((= i n) sum)))";
    let run: Procedure = engine.eval(text).unwrap();
    let mut call = || engine.call::<i64>(&run, (CALLS,)).unwrap();
    assert_eq!(call(), 2 * CALLS);
    group.bench_function("osier", |bencher| bencher.iter(&mut call));

    let lua = Lua::new();
    let add = lua.create_function(|_, (a, b): (i64, i64)| Ok(a + b)).unwrap();
    lua.globals().set("add", add).unwrap();
    let text =
        "function(n) local add, sum = add, 0 for i = 1, n do sum = add(sum, 2) end return sum end";
    let run: mlua::Function = lua.load(text).eval().unwrap();
    let mut call = || run.call::<i64>(CALLS).unwrap();
    assert_eq!(call(), 2 * CALLS);
    group.bench_function("mlua", |bencher| bencher.iter(&mut call));

    let (mut rhai, mut scope) = (rhai::Engine::new(), rhai::Scope::new());
    rhai.register_fn("add", |a: i64, b: i64| a + b);
    let text = "fn run(n) { let sum = 0; for i in 0..n { sum = add(sum, 2); } sum }";
    let ast = rhai.compile(text).unwrap();
    let mut call = || rhai.call_fn::<i64>(&mut scope, &ast, "run", (CALLS,)).unwrap();
    assert_eq!(call(), 2 * CALLS);
    group.bench_function("rhai", |bencher| bencher.iter(&mut call));
}

#[derive(osier::Object, Clone)]
struct Counter {
    pub step: i64,
}

#[osier::methods]
impl Counter {
    fn next(&self, count: i64) -> i64 {
        count + self.step
    }
}

impl mlua::UserData for Counter {
    fn add_fields<F: mlua::UserDataFields<Self>>(fields: &mut F) {
        fields.add_field_method_get("step", |_, counter| Ok(counter.step));
    }

    fn add_methods<M: mlua::UserDataMethods<Self>>(methods: &mut M) {
        methods.add_method("next", |_, counter, count: i64| Ok(counter.next(count)));
    }
}

fn objects(criterion: &mut Criterion) {
    for (name, scheme, lua_text) in
        [("method", "(c.next sum)", "c:next(sum)"), ("field", "(+ sum c.step)", "sum + c.step")]
    {
        let mut group = criterion.benchmark_group(name);

        let mut engine = Engine::new();
        let text = format!("(lambda (c n) (do ((i 0 (+ i 1)) (sum 0 {scheme})) ((= i n) sum)))");
        let (run, counter): (Procedure, _) =
            (engine.eval(text).unwrap(), engine.value(Counter { step: 2 }).unwrap());
        let mut call = || engine.call::<i64>(&run, (&counter, CALLS)).unwrap();
        assert_eq!(call(), 2 * CALLS);
        group.bench_function("osier", |bencher| bencher.iter(&mut call));

        let lua = Lua::new();
        let text = format!(
            "function(c, n) local sum = 0 for i = 1, n do sum = {lua_text} end return sum end"
        );
        let run: mlua::Function = lua.load(text).eval().unwrap();
        let counter = lua.create_userdata(Counter { step: 2 }).unwrap();
        let mut call = || run.call::<i64>((&counter, CALLS)).unwrap();
        assert_eq!(call(), 2 * CALLS);
        group.bench_function("mlua", |bencher| bencher.iter(&mut call));
    }
}

fn resume(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("resume");

    let mut engine = Engine::new();
    let script = engine.compile("(let echo ((n 0)) (echo (yield (+ n 2))))").unwrap();
    let mut task = engine.start(&script, ()).unwrap();
    let mut resume = || engine.resume_with::<i64>(&mut task, black_box(40_i64), u64::MAX).unwrap();
    assert_eq!([resume(), resume()], [Step::Yielded(2), Step::Yielded(42)]);
    group.bench_function("osier", |bencher| bencher.iter(&mut resume));

    let lua = Lua::new();
    let text =
        "function() local yield, n = coroutine.yield, 0 while true do n = yield(n + 2) end end";
    let thread = lua.create_thread(lua.load(text).eval().unwrap()).unwrap();
    let mut resume = || thread.resume::<i64>(black_box(40_i64)).unwrap();
    assert_eq!([resume(), resume()], [2, 42]);
    group.bench_function("mlua", |bencher| bencher.iter(&mut resume));
}

/// Osier links its standard library on demand, so a first use is measured too. Both include the drop.
fn new_engine(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("new_engine");
    group.bench_function("osier", |bencher| bencher.iter(Engine::new));
    group.bench_function("mlua", |bencher| bencher.iter(Lua::new));
    group.bench_function("rhai", |bencher| bencher.iter(rhai::Engine::new));
    let snapshot = rules();
    group.bench_function("snapshot", |bencher| bencher.iter(|| snapshot.engine()));
    group.finish();

    let mut group = criterion.benchmark_group("first_result");
    group.bench_function("osier", |bencher| {
        bencher.iter(|| Engine::new().eval::<i64>("(max 1 (abs -42))").unwrap());
    });
    group.bench_function("mlua", |bencher| {
        bencher
            .iter(|| Lua::new().load("return math.max(1, math.abs(-42))").eval::<i64>().unwrap());
    });
    group.bench_function("rhai", |bencher| {
        bencher.iter(|| rhai::Engine::new().eval::<i64>("max(1, abs(-42))").unwrap());
    });
}

/// Rules that read frozen data, call the host and the standard library, and allocate.
fn rules() -> Snapshot {
    let mut engine = Engine::new();
    engine.register("tax", |cents: i64| cents / 5).unwrap();
    let text = r#"
        (define discounts (json-object 'gold 15 'silver 5))
        (define prices (list->vector (iota 100 100 7)))
        (define (price tier first)
          (let* ((lines (map (lambda (n) (vector-ref prices (modulo n 100))) (iota 20 first)))
                 (net (quotient (* (apply + lines) (- 100 (hash-table-ref discounts tier))) 100)))
            (+ net (tax net))))"#;
    engine.load(text).unwrap();
    engine.freeze().unwrap()
}

/// The same orders, priced by one thread and by two.
fn threads(criterion: &mut Criterion) {
    const ORDERS: i64 = 100_000;
    let snapshot = rules();
    let price = |orders: std::ops::Range<i64>| -> i64 {
        let mut engine = snapshot.engine();
        let price: Procedure = engine.get("price").unwrap();
        orders.map(|first| engine.call::<i64>(&price, ("gold", first)).unwrap()).sum()
    };
    let expected = price(0..ORDERS);

    let mut group = criterion.benchmark_group("threads");
    group.sampling_mode(SamplingMode::Flat).sample_size(20);
    for count in [1, 2] {
        let share = |index| index * ORDERS / count..(index + 1) * ORDERS / count;
        let run = || {
            let started = Instant::now();
            let total: i64 = thread::scope(|scope| {
                let spawn = |index| scope.spawn(move || price(share(index)));
                let workers: Vec<_> = (0..count).map(spawn).collect();
                workers.into_iter().map(|worker| worker.join().unwrap()).sum()
            });
            assert_eq!(total, expected);
            started.elapsed()
        };
        group.bench_function(count.to_string(), |bencher| {
            bencher.iter_custom(|rounds| (0..rounds).map(|_| run()).sum());
        });
    }
}

fn results_directory() -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("criterion")
}

/// What criterion has saved of this run.
struct Medians {
    results: PathBuf,
    started: SystemTime,
}

impl Medians {
    /// In nanoseconds; none if a filter left that benchmark out.
    fn of(&self, benchmark: &str) -> Option<f64> {
        let path = self.results.join(benchmark).join("new/estimates.json");
        fs::metadata(&path).ok()?.modified().ok().filter(|saved| *saved >= self.started)?;
        let estimates: serde_json::Value = serde_json::from_slice(&fs::read(path).ok()?).ok()?;
        estimates["median"]["point_estimate"].as_f64()
    }
}

fn report(medians: &Medians) {
    let ratios = [
        ("host_to_script/osier", "host_to_script/mlua", "at most 1"),
        ("host_to_script/osier", "host_to_script/rhai", ""),
        ("script_to_host/osier", "script_to_host/mlua", "at most 1"),
        ("script_to_host/osier", "script_to_host/rhai", ""),
        ("method/osier", "method/mlua", "at most 0.8"),
        ("field/osier", "field/mlua", "at most 0.8"),
        ("resume/osier", "resume/mlua", "at most 0.8"),
        ("new_engine/osier", "new_engine/mlua", "at most 0.25"),
        ("new_engine/osier", "new_engine/rhai", ""),
        ("first_result/osier", "first_result/mlua", ""),
        ("first_result/osier", "first_result/rhai", ""),
        ("threads/1", "threads/2", "at least 1.8"),
    ];
    for (over, under, target) in ratios {
        if let Some((a, b)) = medians.of(over).zip(medians.of(under)) {
            println!("{over:21} / {under:20} {a:>11.0} / {b:>11.0} ns = {:5.3}  {target}", a / b);
        }
    }
}
