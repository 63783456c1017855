//! A model that is driven by its labels, from several threads: `cargo run --example mortgage`.

use std::thread;

use sprd::{Error, Program, Snapshot};

static MORTGAGE: Program = sprd::include_sprd!("embedded/mortgage.sprd", warnings = on);

fn main() -> Result<(), Error> {
    let mut sheet = MORTGAGE.instance()?;
    sheet.set_named("amount", 320_000)?;
    sheet.set_named("overpayment", 100)?;
    let customer = &sheet.snapshot();

    thread::scope(|scope| {
        let workers = [15, 20, 30].map(|years| scope.spawn(move || quote(customer, years)));
        for worker in workers {
            print!("{}", worker.join().expect("a quote does not panic")?);
        }
        Ok(())
    })
}

/// What the customer would pay over so many years, at each of several rates.
fn quote(customer: &Snapshot, years: u32) -> Result<String, Error> {
    let mut sheet = customer.instance();
    sheet.set_named("years", years)?;
    let first_interest = sheet.locate("first interest")?;

    let mut report = format!("{years} years\n");
    for percent in [0.0, 3.5, 5.0] {
        sheet.set_named("percent", percent)?;
        let instalment = sheet.get_named("instalment")?;
        let owed = sheet.get_named("owed after a year")?;
        let mut interest = 0.0;
        for month in sheet.get_column(first_interest, 12) {
            interest += f64::try_from(month?)?;
        }
        report += &format!(
            "  at {percent:.1}%: {instalment:.2} a month; after a year {interest:.2} of interest, and {owed:.2} owed\n"
        );
    }
    Ok(report)
}
