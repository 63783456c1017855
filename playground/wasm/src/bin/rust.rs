//! The generator, for both languages.

use serde::Deserialize;
use sprd_playground::host::Reply;
use sprd_playground::options::split_style;
use sprd_runtime::syntax::{self, line_and_column};
use sprd_transpile::ecosl::{self, Parsed};
use sprd_transpile::file::{self, Runtime};

sprd_playground::serve!((), handle);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Request {
    Sprd { source: String, options: Vec<String> },
    Ecosl { source: String },
}

fn handle((): &mut (), request: Request, _: Vec<u8>) -> Reply {
    let code = match request {
        Request::Sprd { source, options } => {
            let (style, _) = split_style(options)?;
            let sheet = syntax::parse(&source).map_err(|errors| {
                let (line, _) = line_and_column(&source, errors[0].span.start);
                format!("line {line}: {}", errors[0])
            })?;
            file::executable(&sheet, style, Runtime::Embedded)
        }
        Request::Ecosl { source } => {
            let tree = sprd_ecosl::syntax::parse(&source).map_err(|errors| {
                let (line, _) = errors[0].span.map_or((1, 1), |span| span.line_and_column(&source));
                format!("line {line}: {}", errors[0].message)
            })?;
            ecosl::executable(Parsed { name: "program.ecosl", source: &source, tree: &tree })
        }
    };
    Ok(code.into())
}
