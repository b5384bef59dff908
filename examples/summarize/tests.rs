//! Files as people save them.

use crate::number::Decimal;
use crate::table::{ReadOptions, Table, read};

const POINTS: [[f64; 2]; 3] = [[0.5, 1200.0], [1.25, 7.0], [2.0, -0.03]];

fn read_plain(bytes: impl AsRef<[u8]>) -> Result<Table, String> {
    read(bytes.as_ref(), &ReadOptions::default(), &mut Vec::new())
}

fn read_columns(text: &str, columns: [&str; 2]) -> Result<Table, String> {
    let options = ReadOptions { columns: Some(columns.map(String::from)), ..Default::default() };
    read(text.as_bytes(), &options, &mut Vec::new())
}

#[test]
fn every_layout_gives_the_same_points_on_the_right_lines() {
    for (text, lines) in [
        ("0.5 1200\n1.25 7\n2 -0.03", [1, 2, 3]),
        ("  0.5   1.2e3\n 1.25\t7 # best\n2. -3D-2\n", [1, 2, 3]),
        ("0.5\t1200\t\r\n1.25\t7\t\r\n2\t-0.03\t\r\n", [1, 2, 3]),
        ("0.5\t\t1200\n1.25\t7\n2\t\t\t-0.03\n", [1, 2, 3]),
        ("0.5,1200,\r1.25,7,\r2,-0.03,\r", [1, 2, 3]),
        ("0.5,1200\t\n1.25,7\t\n2,-0.03\t\n", [1, 2, 3]),
        ("0.5, 1200\n1.25, \"7\"\n2, \u{2212}0.03\n", [1, 2, 3]),
        ("a;b\n0,5;1200\n1,25;7\n;\n2;-0,03\n", [2, 3, 5]),
        ("sep=;\n0,5;1.200\n1,25;7\n2;-0,03\n", [2, 3, 4]),
        ("0,5;x;y;1 200\n1,25;x;y;7\n2;x;y;-0,03\n", [1, 2, 3]),
        ("0,5 1200\n1,25 7\n2 -0,03\n", [1, 2, 3]),
        ("\"0,5\",1200\n\"1,25\",7\n2,\"-0,03\"\n", [1, 2, 3]),
        ("Run 3 of 12, final\n\na,b\n0.5,1200\n\n\n1.25,7\na,b\n2,-0.03\n", [4, 7, 9]),
        ("Run 3 of 12\n0.5 1200\n1.25 7\n2 -0.03\n", [2, 3, 4]),
        ("Run 3\na b\n0.5 1200\n1.25 7\n2 -0.03\n", [3, 4, 5]),
        ("# it's \"odd\n0.5 1200\n% 9 9\n1.25 7\n// x\n2 -0.03\n", [2, 4, 6]),
        (",a,b\n0,0.5,1200\n1,1.25,7\n2,2,-0.03\n", [2, 3, 4]),
        ("a,b,note\n0.5,1200,\"two\nlines\"\n1.25,7,\n2,-0.03,\n", [2, 4, 5]),
        ("id,a,b\nrun 1 of 2 x,0.5,1200\nrun 2 of 2 x,1.25,7\nrun 3 of 3 x,2,-0.03\n", [2, 3, 4]),
    ] {
        let table = read_plain(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!((&table.points[..], &table.lines[..]), (&POINTS[..], &lines[..]), "{text:?}");
    }
}

#[test]
fn every_encoding_gives_the_same_names_and_points() {
    let text = "coût;durée\r\n0,5;1200\r\n1,25;7\r\n2;-0,03\r\n";
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let files: [Vec<u8>; 6] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ];
    for bytes in files {
        let table = read_plain(bytes).unwrap();
        assert_eq!(
            (table.names, table.points),
            (["coût", "durée"].map(String::from), POINTS.into())
        );
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (text, expected) in [
        ("1,2\n3,oops\n5,6\n", "line 2, column 2: \"oops\" is not a finite number"),
        ("1,oops\n3,4\n5,6\n", "line 1, column 2: \"oops\""),
        ("a,b\nnan,nan\n3,4\n", "line 2, a: \"nan\""),
        ("a,b\n1,2\n3,1e999\n", "line 3, b: \"1e999\""),
        ("1,2\n#N/A,4\n5,6\n", "line 2, column 1: \"#N/A\""),
        ("a,b\n1,\n3,4\n", "line 2, b: the cell is empty"),
        ("7\n1 2\n3 4\n", "line 1: other rows have 2 cells"),
        ("1,2,\n3,5,4\n5,6,\n", "line 2: other rows have 2 cells"),
        ("1 2\n3 4\nend of run\n", "line 3: other rows have 2 cells"),
        ("1,5;2\n3.5;4\n", "line 2, column 1: \"3.5\" and \"1,5\" on line 1 disagree"),
        ("1\t2\n1,234\t5\n", "line 2, column 1: the mark in \"1,234\" may be"),
        ("1.234;5\n", "line 1, column 1: the mark in \"1.234\" may be"),
        ("0,5,1,5\n0,7,1,2\n", "choose two with --columns"),
        ("1,2,a\n3,4,\"b\n5,6,c\n", "line 2: a quote opened here"),
        ("a,1,4\nb,2,3\nTotal,3,7\n", "line 3: \"Total\" looks like a summary"),
        ("a\nb\n", "no line holds two numbers"),
        ("# nothing\n", "there are no rows"),
        ("PK\x03\x04\0\0 and so on", "not UTF-8, UTF-16 or code-page text"),
    ] {
        let error = read_plain(text).expect_err(text);
        assert!(error.contains(expected), "{text:?}: {error}");
    }
}

#[test]
fn options_settle_what_the_file_leaves_open() {
    let text = "name,Time,Cost,run\nx,1,2,9\ny,3,4,9\n";
    assert_eq!(read_columns(text, ["cost", "2"]).unwrap().points, [[2.0, 1.0], [4.0, 3.0]]);
    assert!(read_columns(text, ["Time", "5"]).unwrap_err().contains("name, Time, Cost, run"));
    assert!(read_columns(text, ["Time", "2"]).unwrap_err().contains("twice"));
    assert_eq!(read_columns("# f g\n1 2\n", ["g", "f"]).unwrap().points, [[2.0, 1.0]]);
    for (decimal, value) in [(Decimal::Point, 1.234), (Decimal::Comma, 1234.0)] {
        let options = ReadOptions { decimal: Some(decimal), skip: 1, ..Default::default() };
        assert_eq!(read(b"7;7\n1.234;5\n", &options, &mut vec![]).unwrap().points, [[value, 5.0]]);
    }
}

#[test]
fn all_that_is_skipped_or_assumed_is_noted() {
    let mut notes = Vec::new();
    let text = "Results\nx;y;z\n#1;2;3\n1.500;2,5;9\n";
    read(text.as_bytes(), &ReadOptions::default(), &mut notes).unwrap();
    let expected = [
        "line 1 is a title",
        "line 2 is the header",
        "comment lines skipped: 1, from line 3",
        "line 3 looks like a row, but is marked as a comment",
        "using x, y; --columns can choose any two of x, y, z",
        "line 4, x: read the mark in \"1.500\", and all like it, as grouping thousands",
    ];
    assert_eq!(notes, expected);
}
