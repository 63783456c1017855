//! Whole runs of a program, and how they fail.

use std::io::{self, Write};
use std::thread;

use sprd::{ErrorKind, Limits, Program};

use crate::both_engines;

#[test]
fn a_program_runs_many_times_on_many_threads() {
    let programs = both_engines!(
        "I(1,0)
        V(2,0): (1,0) $ 0 C
        V(3,0): 0
        S(1,1): (2,0) None (2,0) $ ? <= (2,0) $ 1 -
        S(2,1): (3,0) <= (3,0) $ (2,0) $ +
        S(3,1): None (0,0) (2,0) $ ? <= (3,0) $"
    );
    thread::scope(|scope| {
        for program in programs.iter().cycle().take(6) {
            scope.spawn(move || {
                for n in 1..50 {
                    let sum = program.run_with_input(&n.to_string()).unwrap();
                    assert_eq!(sum, (n * (n + 1) / 2).to_string());
                }
            });
        }
    });
}

#[test]
fn each_limit_has_its_kind_and_names_its_method() {
    let counter =
        both_engines!("V(1,0): 1\nS(1,1): (1,0) <= (1,0) $ 1 +\nS(2,2): (1,0) $ 9 T <= 0");
    let doubler = both_engines!("V(1,0): 'ab'\nS(1,1): (1,0) <= (1,0) $ 2 *");
    let printer =
        both_engines!("V(1,0): 0\nS(1,1): (1,0) <= (1,0) $ ~\nS(2,2): (0,0) <= 'é' 999 *");
    let limits = Limits::new();
    let cases = [
        (&counter, limits.max_ticks(50), ErrorKind::TickLimit, "Limits::max_ticks"),
        (&counter, limits.max_cells(50), ErrorKind::CellLimit, "Limits::max_cells"),
        (&doubler, limits.max_string(999), ErrorKind::StringLimit, "Limits::max_string"),
        (&doubler, limits.max_memory(1 << 20), ErrorKind::MemoryLimit, "Limits::max_memory"),
        (&printer, limits.max_memory(1 << 20), ErrorKind::MemoryLimit, "Limits::max_memory"),
    ];
    for (programs, limits, kind, method) in cases {
        for program in programs {
            let error = program.clone().with_limits(limits).run_with_input("").unwrap_err();
            assert_eq!(error.kind(), kind, "{error}");
            assert!(error.to_string().contains(method), "{error}");
        }
    }
}

#[test]
fn what_was_printed_before_bad_input_stays_printed() {
    let cat = "I(1,0)\nV(2,0): 0\nS(1,1): (0,0) <= (1,0) $\nS(2,1): (2,0) <= (2,0) $ ~";
    let mut output = Vec::new();
    let error =
        Program::parse(cat).unwrap().run_with(&b"a\r\nb\n\xff\n"[..], &mut output).unwrap_err();
    assert_eq!((error.kind(), &output[..]), (ErrorKind::Input, &b"ab"[..]));
    assert_eq!(error.to_string(), "input line 3 is not UTF-8, from byte 1");
}

#[test]
fn a_failing_writer_ends_an_endless_printer() {
    struct Failing(io::ErrorKind);

    impl Write for Failing {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(self.0.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    for printer in both_engines!("V(1,0): 0\nS(1,1): (1,0) <= (1,0) $ ~\nS(2,2): (0,0) <= 'yes'") {
        for (cause, is_closed) in
            [(io::ErrorKind::BrokenPipe, true), (io::ErrorKind::StorageFull, false)]
        {
            let error = printer.run_with(io::empty(), Failing(cause)).unwrap_err();
            assert_eq!((error.kind(), error.is_closed_output()), (ErrorKind::Output, is_closed));
            assert_eq!(error.io_error().map(io::Error::kind), Some(cause));
        }
    }
}

#[test]
fn a_syntax_error_lists_the_first_bad_lines() {
    let error =
        Program::parse(&format!("V(1,0): 1\n{}", "V(2,0): 'é' +\n".repeat(25))).unwrap_err();
    assert_eq!((error.kind(), error.line_and_column()), (ErrorKind::Syntax, Some((2, 13))));
    let message = error.to_string();
    assert!(message.starts_with("line 2, column 13: `+` takes 2 operands, but has 1"), "{message}");
    assert_eq!(message.lines().skip(20).collect::<Vec<_>>(), ["and 5 more"]);
}

#[test]
fn warnings_about_a_source_count_every_kind_of_line_end() {
    let program = Program::parse("V(1,0): 1\r\nV(1,0): 2\r\rV(2,0): 1\nV(2,0): 2").unwrap();
    let places: Vec<_> =
        program.warnings().iter().map(|it| it.to_string()[..13].to_owned()).collect();
    assert_eq!(places, ["line 2: (1,0)", "line 5: (2,0)"]);
}
