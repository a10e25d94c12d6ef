//! However a trace was saved, it reads as the clean file does.

use std::io::Read;

use flate2::Compression;
use flate2::read::GzEncoder;
use pes_workloads::trace::{DecimalMark, Number, Op, ReadOptions, Trace, read_delays};

const CLEAN: &str = "op,time,id,rank
push,1.125,1,0
push,1500,2,1
push,1500,3,-1
push,0.25,4,0
cancel,0.25,4,0
pop,1.125,1,0
push,2.5,5,0
pop,2.5,5,0
pop,1500,3,-1
pop,1500,2,1
";

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    let mut encoder = GzEncoder::new(bytes, Compression::fast());
    encoder.read_to_end(&mut packed).unwrap();
    packed
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// A log as other systems and tools would store it.
pub fn saved_forms(text: &str) -> [Vec<u8>; 6] {
    let windows = format!("\u{feff}{}\x1a", text.replace('\n', "\r\n"));
    [
        text.into(),
        text.trim_end().into(),
        format!("\n\n{}", text.replace('\n', " \r")).into(),
        [gzip(text.as_bytes()), vec![0; 512]].concat(),
        utf16(&windows, u16::to_le_bytes),
        windows.into(),
    ]
}

/// Everything but the line numbers.
pub fn content(file: &[u8]) -> Vec<(Op, u32, Number, Number)> {
    let trace =
        Trace::read(file).unwrap_or_else(|error| panic!("{error}\n{}", file.escape_ascii()));
    let rows = trace.rows().iter();
    rows.map(|row| {
        (
            row.op,
            row.event,
            trace.time(row.event),
            trace.rank(row.event),
        )
    })
    .collect()
}

fn each_row(rewrite: fn([&str; 4]) -> String) -> String {
    let fields = |line: &'static str| line.split(',').collect::<Vec<_>>().try_into().unwrap();
    CLEAN
        .lines()
        .map(|line| rewrite(fields(line)) + "\n")
        .collect()
}

fn times(delimiter: char, spelled: &[&str]) -> Vec<Number> {
    let rows = spelled.iter().enumerate();
    let rows: String = rows
        .map(|(id, time)| format!("push{delimiter}{time}{delimiter}{id}\n"))
        .collect();
    let file = format!("op{delimiter}time{delimiter}id\n{rows}");
    content(file.as_bytes())
        .into_iter()
        .map(|row| row.2)
        .collect()
}

#[test]
fn the_clean_file_is_described() {
    let trace = Trace::read(CLEAN.as_bytes()).unwrap();
    let description = "\
rows    10: pushes 5, pops 4, cancels 1
size    mean 2.1, peak 4, at the end 0
times   floats from 0.25 to 1500.0
ranks   from -1 to 1
ties    1 (25.0%) of the pops have the time of the pop before
delays  least 1.375, median 1.375, 90% 1.375, 99% 1.375, most 1.375
        0 (0.0%) are zero, and 0 (0.0%) lie in the past";
    assert_eq!(trace.summary().to_string(), description);
    assert_eq!(trace.disorder(), None);
}

#[test]
fn encodings_and_packing_do_not_matter() {
    let marked = format!("\u{feff}{CLEAN}# 🕐\n");
    let (start, rest) = CLEAN.as_bytes().split_at(40);
    for file in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
        gzip(&utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        [gzip(start), gzip(rest)].concat(),
        [gzip(start), vec![0; 20_000], gzip(rest), vec![0]].concat(),
        [gzip(CLEAN.as_bytes()), b"\n".into()].concat(),
        [gzip(CLEAN.as_bytes()), b"\r\n".into()].concat(),
        [b"caf\xe9\n", CLEAN.as_bytes()].concat(),
    ] {
        assert_eq!(content(&file), content(CLEAN.as_bytes()));
    }
}

#[test]
fn layouts_do_not_matter() {
    for file in [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\n\n,,,\n \n"),
        CLEAN.replace('\n', ",,\n"),
        CLEAN.trim_end().to_owned(),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " | "),
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.to_uppercase(),
        CLEAN.replace("1500", "1.5E+03").replace("0.25", "25e-2"),
        CLEAN
            .replace("1500", "\"1,500\"")
            .replace("-1", "\u{2212}1"),
        CLEAN.replace(",0\n", ",\n"),
        CLEAN
            .replace("cancel,0.25", "cancel,0")
            .replace("pop,2.5", "pop,"),
        CLEAN.replace(
            "cancel",
            "# a note, or two\n\u{feff}op,time,id,rank\ncancel",
        ),
        CLEAN.replace("cancel", "\u{feff}\ncancel"),
        format!("{{\"events\": 10}}\nE # 1\n{CLEAN}"),
        format!("sep=,\nRun \"7, of time\n# was,op,time,id\n\n{CLEAN}\x1a"),
        each_row(|[op, time, id, rank]| format!("\"{op}\", \"{time}\",\u{a0}{id} ,{rank}")),
        each_row(|[op, time, id, rank]| format!("{op},\"{}\",{id},{rank}", time.replace('.', ","))),
        each_row(|[op, time, id, rank]| format!("{rank},x,{id},{time},{op}")),
        each_row(|[op, time, id, rank]| format!("#,{op},{time},{id},{rank}")),
        CLEAN
            .replace("rank\n", "rank,note\n")
            .replace(",0\n", ",0,\"a,\nb\"\n"),
        each_row(|[op, time, id, rank]| match id {
            "id" => format!("id,{op},{time},{rank}"),
            _ => format!("#the événement with the number {id},{op},{time},{rank}"),
        }),
    ] {
        assert_eq!(
            content(file.as_bytes()),
            content(CLEAN.as_bytes()),
            "{file}"
        );
    }
}

#[test]
fn a_quote_in_a_comment_opens_nothing() {
    let layouts = [
        CLEAN.to_owned(),
        each_row(|[op, time, id, rank]| format!("{time},{rank},{id},{op}")),
        each_row(|[op, time, id, rank]| format!("{id},{time},{op},{rank}")),
        each_row(|[op, time, id, rank]| format!("{id},{op},{time},{rank}")),
    ];
    for layout in layouts {
        for comment in ["# link 3,\"fast", " #,\"", "# 3\" pipe", "# a,\"b\",c,\"d"] {
            let file = layout.replace('\n', &format!("\n{comment}\n"));
            assert_eq!(
                content(file.as_bytes()),
                content(CLEAN.as_bytes()),
                "{file}"
            );
        }
    }
    let no_comment = "id,note,op,time\n#7,\"two\n\n# lines\",push,1\n";
    assert_eq!(content(no_comment.as_bytes()).len(), 1);
}

#[test]
fn only_the_tables_own_quotes_are_no_part_of_an_id() {
    let file = r#"op,time,id
push,1,a
push,1,'a'
push,1,"""a"""
push,1,''
pop,1,"""a"""
pop,1, "'a'"
pop,1,"a"
"#;
    let events: Vec<_> = content(file.as_bytes()).iter().map(|row| row.1).collect();
    assert_eq!(events, [0, 1, 2, 3, 2, 1, 0]);
}

#[test]
fn integers_stay_exact_however_they_are_spelled() {
    let spelled = [
        "9007199254740993",
        "9.007199254740993E+15",
        "9007199254740993.00",
        "90071992547409930e-1",
        "9 007 199 254 740 993",
        "9.007.199.254.740.993",
        "'9007199254740993",
    ];
    for time in spelled {
        assert_eq!(
            times(';', &[time]),
            [Number::Integer((1 << 53) + 1)],
            "{time}"
        );
    }
    let ends = [i128::MIN, u64::MAX.into(), i128::MAX];
    let spelled = ends.map(|end| end.to_string());
    assert_eq!(
        times(',', &spelled.each_ref().map(|s| &**s)),
        ends.map(Number::Integer)
    );
}

#[test]
fn one_fraction_makes_all_times_floats() {
    let spelled = [
        "3",
        "-0.0",
        "100000000000000000000000",
        ".5",
        "inf",
        "1e300",
    ];
    let floats = [3.0, 0.0, 1e23, 0.5, f64::INFINITY, 1e300];
    assert_eq!(times(',', &spelled), floats.map(Number::Float));
}

#[test]
fn other_numbers_tell_what_three_digits_after_a_mark_mean() {
    let first = |delimiter, spelled: &[&str]| times(delimiter, spelled)[0].to_f64();
    assert_eq!(first('\t', &["1,250", "7", "0,5"]), 1.25);
    assert_eq!(first('\t', &["1,250", "2000"]), 1.25);
    assert_eq!(first('\t', &["1,250", "2,000,000"]), 1250.0);
    assert_eq!(first(';', &["1.250", "2,5"]), 1250.0);
    assert_eq!(first(';', &["1,250"]), 1.25);
    assert_eq!(first(',', &["1.250"]), 1.25);

    for (mark, time) in [(DecimalMark::Point, 1250.0), (DecimalMark::Comma, 1.25)] {
        let mut options = ReadOptions::default();
        options.decimal_mark = Some(mark);
        let trace = Trace::read_with(&b"op\ttime\tid\npush\t1,250\ta"[..], options);
        assert_eq!(trace.unwrap().time(0).to_f64(), time);
    }
}

#[test]
fn an_id_is_free_again_once_its_event_has_left() {
    let rows = content(b"op,time,id\npush,1,a\npop,1,a\npush,2,a\npush,3,A\n");
    assert_eq!(
        rows.iter().map(|row| row.1).collect::<Vec<_>>(),
        [0, 0, 1, 2]
    );
}

#[test]
fn delays_are_read_in_the_same_forms() {
    let text = "\u{feff}# seconds\r\n0.5 1e-3\t2\r\n\r\n0 # a tie";
    let commas = text.replace('.', ",");
    for file in [
        text.into(),
        gzip(commas.as_bytes()),
        utf16(text, u16::to_le_bytes),
    ] {
        assert_eq!(read_delays(&file[..]).unwrap(), [0.5, 0.001, 2.0, 0.0]);
    }
}
