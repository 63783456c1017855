//! The whole of `sprd::ecosl`.

use std::fmt::{Debug, Display};
use std::io;

use sprd::ecosl::{DecimalMark, Delimiter, Error, Graph, Job, Message, Outcome, Program};

const CONSTANT: Program = sprd::ecosl! { conout(sum(column("n"))); };
static INCLUDED: Program = sprd::include_ecosl!("sum.ecosl");

#[test]
fn ways_to_a_program() -> Result<(), Error> {
    let string = sprd::ecosl!(r#"conout(sum(column("n")));"#);
    let parsed = Program::parse("sum.ecosl", include_str!("sum.ecosl"))?;
    for program in [CONSTANT, INCLUDED.clone(), string, parsed] {
        assert_eq!(program.run_with_csv("n\n1\n2\n")?, "3\n");
    }
    Ok(())
}

#[test]
fn a_job() -> Result<(), Error> {
    let program = sprd::ecosl! { print("a" < 1); [2:2] *= 2; linegraph([2:2]); };
    let (mut warnings, mut graphs, mut printed, mut csv) = (vec![], vec![], vec![], vec![]);
    let job: Job<'_> = program.job().input("in.csv", "k|n\n=x|1,25\n".as_bytes());
    let outcome: Outcome = job
        .delimiter(Delimiter::BAR)
        .decimal(DecimalMark::Comma)
        .raw_text()
        .max_cells(100)
        .max_string(100)
        .max_memory(1 << 20)
        .on_warning(|warning: Message| warnings.push(warning))
        .on_graph(|graph: &Graph| {
            graphs.push((graph.to_string(), graph.to_svg()));
            Ok(())
        })
        .run(&mut printed)?;
    outcome.write_csv(&mut csv)?;
    assert_eq!((&printed[..], &csv[..]), (&b"false"[..], &b"k|n\n=x|2,5\n"[..]));
    assert_eq!((outcome.text(2, 1), outcome.number(2, 2)), ("=x".into(), Some(2.5)));
    assert_eq!((warnings.len(), graphs.len()), (1, 1));
    let _: fn(&Graph) -> Vec<u8> = Graph::to_png;
    Ok(())
}

#[test]
fn errors() {
    let error = Program::parse("bad.ecosl", "\nx = ;").unwrap_err();
    let message: &Message = &error.messages()[0];
    assert_eq!(message.line_and_column(), Some((2, 5)));
    assert!(error.to_string().contains(message.text()) && !error.is_closed_output());
    assert!(CONSTANT.job().run(io::sink()).is_err());
}

#[test]
fn delimiters() -> Result<(), Error> {
    for delimiter in [Delimiter::COMMA, Delimiter::SEMICOLON, Delimiter::TAB, Delimiter::BAR] {
        assert_eq!(delimiter.to_string().parse::<Delimiter>()?, delimiter);
    }
    Ok(())
}

const _: () = {
    const fn shared<T: Clone + Debug + Send + Sync + 'static>() {}
    const fn option<T: Copy + Debug + Eq>(_: T) {}
    const fn shown<T: Debug + Display>() {}
    const fn error<T: std::error::Error + Send + Sync + 'static>() {}
    shared::<Program>();
    shared::<Message>();
    option(DecimalMark::Point);
    option(Delimiter::TAB);
    shown::<Message>();
    shown::<Graph>();
    error::<Error>();
};
