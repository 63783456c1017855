//! `sprd-transpile lsp`: the language server. It only translates between the protocol and `sprd-tools`.

mod changes;
mod file;
mod handshake;
mod queries;
mod server;
mod transport;

use std::io;
use std::process::ExitCode;

use clap::Args;
use sprd_terminal::failure::{Failure, Result};

use self::server::Server;
use crate::sheet;

#[derive(Args)]
pub struct Lsp {
    /// Accepted because some editors pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
}

pub fn main(_: &Lsp) -> Result<ExitCode> {
    sheet::on_large_stack(|| {
        let mut input = io::stdin().lock();
        let mut output = io::stdout().lock();
        let mut server = Server::default();
        let unreadable = |error| Failure::error(format!("cannot read the input: {error}"));
        while let Some(message) = transport::read(&mut input).map_err(unreadable)? {
            let flow = server.handle(&message);
            server
                .outbox
                .flush(&mut output)
                .map_err(|error| Failure::writing("the output", error))?;
            if flow.is_break() {
                break;
            }
        }
        // The protocol asks for this status.
        Ok(if server.is_shut_down() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    })
}
