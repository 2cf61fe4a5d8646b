//! The trials of a procedure: calls with the large data that the names of its parameters allow.

use super::Trial;

/// What a parameter takes.
struct Sort {
    /// The parameters' names, without their digits.
    names: &'static str,
    /// An ordinary argument. Where there is a second, every trial is made with that too.
    small: &'static [&'static str],
    /// The makers in `data.scm` of large ones.
    large: &'static str,
}

const PROCEDURES: &str = "proc pred same? less? kons thunk successor stop? mapper receiver hash \
    make-final tail-gen succeed fail producer consumer procedure predicate handler factory converter \
    compare before after function keep? action then otherwise";

/// The last is for every other name.
const SORTS: &[Sort] = &[
    Sort { names: PROCEDURES, small: &["echo", "refuse"], large: "" },
    Sort { names: "at start", small: &["0"], large: "" },
    Sort {
        names: "end count length index k bound radix limit",
        small: &["2"],
        large: "last-index huge-count",
    },
    Sort {
        names: "z n i j d q mask base exponent real imaginary magnitude angle tolerance step mean",
        small: &["2"],
        large: "last-index bignum negative-bignum big-ratio big-complex",
    },
    Sort { names: "byte", small: &["2"], large: "" },
    Sort { names: "boolean booleans bit", small: &["#t"], large: "" },
    Sort { names: "char", small: &["#\\a"], large: "" },
    Sort { names: "symbol", small: &["'a"], large: "long-symbol" },
    Sort {
        names: "string text prefix suffix pattern delimiter message path subst",
        small: &["(string #\\a #\\b)"],
        large: "text wide-text digits words brackets",
    },
    Sort { names: "bytevector", small: &["(bytevector 1 2 3)"], large: "bytes" },
    Sort {
        names: "list pair alist lists strings vectors elements",
        small: &["(list '(1) '(2) '(3))", "(list)"],
        large: "long-list char-list alist deep-list shared-tree shared-texts shared-bignums \
            shared-lists shared-vectors ring",
    },
    Sort {
        names: "vector",
        small: &["(vector 1 2 3)", "(bytevector 1 2 3)"],
        large: "long-vector char-vector deep-vector shared-vector bytes",
    },
    Sort {
        names: "to from",
        small: &["(vector 1 2 3)", "2"],
        large: "long-vector shared-vector text wide-text bytes bignum huge-count",
    },
    Sort {
        names: "table",
        small: &["(alist->hash-table '((2 . 2)))"],
        large: "big-table text-table",
    },
    Sort {
        names: "port",
        small: &["(open-output-string)", "(open-output-bytevector)"],
        large: "text-port word-port bracket-port digit-port quoted-port byte-port full-port \
            full-byte-port",
    },
    Sort {
        names: "collection map sequence",
        small: &["(vector 1 2 3)", "(make-hash-table)"],
        large: "long-list long-vector wide-text big-table zlisp-vector zlisp-map shared-texts",
    },
    Sort { names: "flonum", small: &["1.5"], large: "" },
    Sort { names: "char-set", small: &["(few-chars)"], large: "many-chars" },
    Sort { names: "comparator element-comparator", small: &["(comparator)"], large: "" },
    Sort { names: "set", small: &["(set-of 3)"], large: "big-set" },
    Sort { names: "bag", small: &["(bag-of 3)"], large: "big-bag" },
    Sort { names: "mapping", small: &["(mapping-of 3)"], large: "big-mapping" },
    Sort { names: "hashmap", small: &["(hashmap-of 3)"], large: "big-hashmap" },
    Sort { names: "stream", small: &["(stream-over '(1 2 3))"], large: "long-stream" },
    Sort { names: "gen", small: &["eof-object"], large: "endless-generator" },
    Sort { names: "re", small: &["'($ (+ alpha))"], large: "ambiguous-regexp long-regexp" },
    Sort { names: "match", small: &["(regexp-search 'any \"a\")"], large: "" },
    Sort { names: "date", small: &["(make-date 0 0 0 0 1 1 2000 0)"], large: "" },
    Sort {
        names: "time duration",
        small: &["(make-time time-duration 0 1)", "(make-time time-utc 0 1)"],
        large: "",
    },
    Sort { names: "template", small: &["\"~4\""], large: "text directives" },
    Sort { names: "atom", small: &["(zlisp-atom)"], large: "" },
    Sort { names: "runner", small: &["(runner)"], large: "" },
    Sort { names: "source", small: &["(make-random-source)"], large: "" },
    Sort { names: "version", small: &["5"], large: "" },
    Sort { names: "keyword", small: &["'#:a"], large: "long-keyword" },
    Sort { names: "error", small: &["(failure \"a\")"], large: "long-failure" },
    Sort {
        names: "",
        small: &["2"],
        large: "bignum big-ratio wide-text long-symbol bytes long-list deep-list shared-tree \
            shared-texts ring long-vector shared-vector big-table zlisp-map",
    },
];

fn sort_of(parameter: &str, procedure: &str) -> &'static Sort {
    let name = match parameter.trim_matches(|c: char| c.is_ascii_digit() || "[]".contains(c)) {
        "set" | "base" if procedure.contains("char-set") => "char-set",
        "set" if procedure.starts_with("bag") => "bag",
        "mapping" if procedure.contains("hashmap") => "hashmap",
        "x" | "y" | "z" if procedure.starts_with("fl") => "flonum",
        name => name,
    };
    let named = SORTS.iter().find(|sort| sort.names.split_whitespace().any(|it| it == name));
    named.unwrap_or(&SORTS[SORTS.len() - 1])
}

/// The trials of a signature such as `(string-pad string length [char])` or `concat(a, b)`.
pub fn trials(signature: &str) -> Vec<Trial> {
    let mut words = signature.split(['(', ')', ',', ' ']).filter(|word| !word.is_empty());
    let procedure = words.next().unwrap_or_default();
    // Without a start and an end, all of the data is worked on.
    let mut words = words.take_while(|word| !word.starts_with("[start")).peekable();
    let (mut sorts, mut counts, mut rest) = (Vec::new(), Vec::new(), None);
    while let Some(word) = words.next() {
        if word.starts_with('[') {
            counts.push(sorts.len());
        }
        let name =
            if word == "." { words.next().map(|it| it.trim_end_matches('s')) } else { Some(word) };
        let sort = sort_of(name.unwrap_or_default(), procedure);
        sorts.push(sort);
        if word == "." || words.next_if_eq(&"...").is_some() {
            rest = words.peek().is_none().then_some(sort);
            counts.extend(rest.iter().flat_map(|_| [sorts.len() - 1, sorts.len()]));
            sorts.push(sort);
        }
    }
    let mut calls = Vec::new();
    for count in counts.into_iter().chain([sorts.len()]) {
        for variant in 0..2 {
            calls.extend(calls_of(&sorts[..count], variant, rest.filter(|_| count == sorts.len())));
        }
    }
    let mut seen = std::collections::HashSet::new();
    calls.retain(|call| seen.insert(call.clone()));
    calls.into_iter().map(trial).collect()
}

/// Arguments, and the one that follows them very many times, if any.
type Call = (Vec<String>, Option<String>);

fn calls_of(sorts: &[&'static Sort], variant: usize, rest: Option<&Sort>) -> Vec<Call> {
    let small = |sort: &Sort| sort.small[variant % sort.small.len()].to_owned();
    let large = |sort: &Sort| sort.large.split_whitespace().map(|it| format!("({it})")).collect();
    let larges: Vec<Vec<String>> = sorts.iter().map(|sort| large(sort)).collect();
    let call = |choose: &dyn Fn(usize) -> Option<String>| -> Vec<String> {
        (0..sorts.len()).map(|at| choose(at).unwrap_or_else(|| small(sorts[at]))).collect()
    };
    let mut calls = vec![(call(&|_| None), None)];
    for (position, makers) in larges.iter().enumerate() {
        for (turn, maker) in makers.iter().enumerate() {
            // One argument is large; then all that can be alike; then all.
            calls.push((call(&|at| (at == position).then(|| maker.clone())), None));
            calls.push((call(&|at| larges[at].contains(maker).then(|| maker.clone())), None));
            calls.push((call(&|at| larges[at].iter().cycle().nth(turn).cloned()), None));
        }
    }
    if let Some(sort) = rest {
        for repeated in [small(sort)].into_iter().chain::<Vec<_>>(large(sort)) {
            let alike = |at: usize| std::ptr::eq(sorts[at], sort).then(|| repeated.clone());
            calls.push((call(&alike), Some(repeated.clone())));
        }
    }
    calls
}

fn trial((arguments, repeated): Call) -> Trial {
    let names: String = (0..arguments.len()).map(|at| format!(" a{at}")).collect();
    let bound: String =
        arguments.iter().enumerate().map(|(at, it)| format!("(a{at} {it})")).collect();
    let program = match &repeated {
        None => format!("(let ({bound}) (lambda () (subject{names})))"),
        Some(it) => format!(
            "(let ({bound} (more (make-list (quotient n 10) {it})))
               (lambda () (apply subject{names} more)))"
        ),
    };
    let more = repeated.map_or(String::new(), |it| format!(" {it} ..."));
    Trial {
        label: format!("[{}{more}]", arguments.join(" ")),
        program: Box::new(move |_| program.clone()),
    }
}
