//! `sprd-transpile check`

use std::process::ExitCode;

use clap::Args;

use crate::arguments::SourceArguments;
use crate::failure::Result;
use crate::sheet;

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    source: SourceArguments,
}

pub fn main(check: &Check) -> Result<ExitCode> {
    let source = check.source.read()?;
    sheet::on_large_stack(|| {
        sheet::parse(&source)?;
        Ok(ExitCode::SUCCESS)
    })
}
