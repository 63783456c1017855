//! Has the macros only from another crate. Three files are called `name.sprd`.

mod nested;

fn main() -> Result<(), facade::Error> {
    let outputs = [
        facade::sprd! { V(0,0): 20 5 - }.run_with_input("")?,
        facade::in_reference_style! { V(0,0): 1 -2 - }.run_with_input("")?,
        facade::include_sprd!("name.sprd").run_with_input("")?,
        nested::names()?,
        facade::include_own!().run_with_input("")?,
    ];
    print!("{} ", outputs.join(" "));
    // Its bad write must not reach the standard streams.
    facade::sprd! {
        I(0,0)
        S(1,1): "nowhere" <= 1
    }
    .run()
}
