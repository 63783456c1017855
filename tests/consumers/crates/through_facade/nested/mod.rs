pub fn names() -> Result<String, facade::Error> {
    let direct = facade::include_sprd!("name.sprd").run_with_input("")?;
    let forwarded = facade::include_callers!("name.sprd").run_with_input("")?;
    Ok(format!("{direct} {forwarded}"))
}
