//! The results, as tables in Markdown.

use crate::runner::{Runner, Sample};

/// A workload, and a sample for each runner that has a version of it. Osier's is the first.
pub struct Row {
    pub name: String,
    pub samples: Vec<Option<Sample>>,
}

pub fn print(group: &str, runners: &[Runner], rows: &[Row]) {
    if !rows.is_empty() {
        print_measure(&format!("{group}: time"), runners, rows, "ms", |s| s.seconds * 1e3);
        print_measure(&format!("{group}: peak memory"), runners, rows, "MB", |s| {
            s.peak_bytes / 1e6
        });
    }
}

fn print_measure(
    title: &str,
    runners: &[Runner],
    rows: &[Row],
    unit: &str,
    measure: fn(Sample) -> f64,
) {
    let ratio = |row: &Row, column: usize| {
        let ratio = measure(row.samples[0]?) / measure(row.samples[column]?);
        Some(if runners[column].is_variant { ratio.recip() } else { ratio })
    };
    let columns: Vec<usize> = (1..runners.len())
        .filter(|&column| rows.iter().any(|row| ratio(row, column).is_some()))
        .collect();
    let line = |first: &str, second: &str, cell: &dyn Fn(usize) -> String| {
        let cells: String = columns.iter().map(|&column| format!(" {} |", cell(column))).collect();
        println!("| {first} | {second} |{cells}");
    };

    line(title, "Osier", &|column| match &runners[column] {
        variant if variant.is_variant => variant.name.into(),
        peer => format!("over {}", peer.name),
    });
    line("---", "---:", &|_| "---:".into());
    for row in rows {
        let own = row.samples[0].map_or(String::new(), |own| format!("{:.1} {unit}", measure(own)));
        line(&row.name, &own, &|column| {
            ratio(row, column).map_or("".into(), |r| format!("{r:.2}"))
        });
    }
    if rows.len() > 1 {
        line("geometric mean", "", &|column| {
            let logs: Vec<f64> =
                rows.iter().filter_map(|row| ratio(row, column)).map(f64::ln).collect();
            format!("{:.2}", (logs.iter().sum::<f64>() / logs.len() as f64).exp())
        });
    }
    println!();
}
