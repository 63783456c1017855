//! `--emit ir`: the analysis and each version of the tick, as text.

use sprd_analysis::{Analysis, print};
use sprd_optimiser::Fusion;
use sprd_optimiser::listing::Listing;
use sprd_runtime::number::Style;
use sprd_runtime::syntax::Sheet;

pub fn listing(sheet: &Sheet<'_>, style: Style) -> String {
    let original = Analysis::of(sheet, style);
    let fusion = Fusion::of(sheet, &original, &original.families());
    let analysis = fusion.as_ref().map_or(&original, |fusion| fusion.analysis(&original));
    let steady_state = &analysis.steady_state();
    let mut text = format!("== analysis\n{}", print::Listing { analysis, steady_state });
    match &fusion {
        Ok(Fusion { plan, versions, .. }) => {
            for version in versions {
                text += &format!("\n== {}\n{}", version.tier, Listing { analysis, plan, version });
            }
        }
        Err(_) => text += "\n== no fused tick: `check --explain` says why\n",
    }
    text
}
