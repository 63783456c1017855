//! `ecosl!` in each of its forms.

use sprd::ecosl::Program;

fn output(program: &Program) -> String {
    program.run_with_csv("n\n3\n4\n").unwrap()
}

#[test]
fn tokens_mean_what_they_do_in_a_file() {
    let program = sprd::ecosl! {
        /* Rust's lexer takes these apart in its own way. */
        outer: forc ([r:1] = [2:1] [3:1]) {
            if ([r:1] = 3 | r <> r) continue outer; // a comment
            print(sum([2..r:1]), " ", .5 + 34. - -1.5e-1, " ", "say ""hi""", r<=-1);
        }
    };
    assert_eq!(output(&program), "7 34.65 say \"hi\"false");
}

#[test]
fn another_macro_may_put_the_program_together() {
    macro_rules! total {
        ($name:literal, $factor:literal) => {
            sprd::ecosl! { t = 0; for (c = column($name)) if (c >= .5) t += c * $factor; print(t, [1..2:1]); }
        };
    }
    assert_eq!(output(&total!("n", -2)), "-14n, 3");
}

#[test]
fn an_error_in_a_run_counts_lines_from_the_programs_first() {
    let program = sprd::ecosl! {
        x = 0;
        print(1 / x);
    };
    assert_eq!(program.run_with_csv("").unwrap_err().to_string(), "ecosl!:2:9: division by zero");
}

#[test]
fn a_run_needs_little_of_its_threads_stack() {
    static DEEP: Program = sprd::ecosl! {
        func depth(n) { if (n == 1) return 1; return 1 + depth(n - 1); }
        print(depth(10000));
    };
    let nested = format!("print({}10000{});", "(".repeat(255), ")".repeat(255));
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    let run = move || [output(&DEEP), output(&Program::parse("nested", &nested).unwrap())];
    assert_eq!(thread.spawn(run).unwrap().join().unwrap(), ["10000", "10000"]);
}
