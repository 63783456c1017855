//! Lists each example program twice: through the macro, and as `sprd::build` writes it.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let examples = Path::new(file!()).with_file_name("../../../../examples");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed={}", examples.display());

    let options = sheets::build::Options::new().crate_path("::sheets");
    let mut list = String::new();
    for entry in fs::read_dir(examples)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "sprd") {
            let code = out.join(path.file_name().ok_or("no name")?).with_extension("rs");
            options.transpile(&path, &code)?;
            let input = fs::read_to_string(path.with_extension("in")).unwrap_or_default();
            let output = fs::read_to_string(path.with_extension("out"))?;
            let path = path.to_str().ok_or("no text")?;
            let code = code.to_str().ok_or("no text")?;
            writeln!(list, "(::sheets::include_sprd!({path:?}), {input:?}, {output:?}),")?;
            writeln!(list, "(::std::include!({code:?}), {input:?}, {output:?}),")?;
        }
    }
    fs::write(out.join("examples.rs"), format!("&[{list}]"))?;

    fs::write(out.join("style.sprd"), "V(0,0): 3")?;
    let options = options.style(sheets::Style::Reference);
    options.transpile(out.join("style.sprd"), out.join("style.rs"))?;
    Ok(())
}
