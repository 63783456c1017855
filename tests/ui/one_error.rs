static IN_A_STATIC: sprd::Program = sprd::sprd! { V(0,0): 1 + };

fn main() -> Result<(), sprd::Error> {
    let used_later = sprd::sprd! { V(0,0): 2 * };
    let output: String = used_later.run_with_input("")?;
    IN_A_STATIC.run_with_input(&output)?;
    sprd::sprd! { V(0,0): 3 / }.run()
}
