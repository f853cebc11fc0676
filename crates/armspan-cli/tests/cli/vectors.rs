//! Command lines whose answers were computed by brute force.

use std::fs;

use serde_json::{Value, from_value, json};

use crate::support::{Expect, Folder, repository, rows};

fn numbers<'a>(words: impl Iterator<Item = &'a str>) -> Vec<u64> {
    words.map(|word| word.parse().unwrap()).collect()
}

fn answer(folder: &Folder, case: &Value) -> Value {
    let args: Vec<String> = from_value(case["args"].clone()).unwrap();
    let mut command = folder.armspan("");
    command.args(&args);
    if let Some(gaps) = case["min_gap_file"].as_array() {
        folder.write("gaps.txt", gaps.iter().map(|gap| format!("{gap}\n")).collect::<String>());
        command.args(["--min-gap-file", "gaps.txt"]);
    }
    let columns: &[usize] = match &*args[0] {
        "find" | "longest" => &[1, 2, 4, 5, 8],
        "runs" => &[1, 2, 3],
        _ => {
            let line = command.args(["--format", "values"]).succeeds();
            return json!(numbers(line.strip_prefix("seq\t").unwrap().split_whitespace()));
        }
    };
    let pick = |row: &Vec<&str>| numbers(columns.iter().map(|&column| row[column]));
    rows(&command.succeeds()).iter().map(pick).collect()
}

#[test]
fn all_known_answers_come_out() {
    let folder = Folder::new();
    let lines = fs::read_to_string(repository().join("tests/vectors.jsonl")).unwrap();
    assert_eq!(lines.lines().count(), 360);
    for line in lines.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        assert_eq!(answer(&folder, &case), case["expected"], "{line}");
    }
}
