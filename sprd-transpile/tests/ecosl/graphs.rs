//! `linegraph`, in each of its forms.

use std::fs;

use crate::folder::Folder;

const CITIES: &str = "city,people\n東京,1396\n<b>&\u{1b},884\nZürich,NA\nLeeds,81\n";

fn draw(source: &str, options: &str) -> (Folder, String) {
    let folder = Folder::new();
    folder.write("cities.csv", CITIES);
    folder.write("p.ecosl", source);
    let printed = folder.run(&format!("run p.ecosl cities.csv {options}")).quietly();
    (folder, printed)
}

#[test]
fn a_graph_in_the_terminal_has_titles_ticks_and_a_line() {
    let (_, text) = draw(r#"linegraph(column("city"), column("people"));"#, "");
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    let [title, top, .., bottom, _, labels, x_title] = lines[..] else { panic!("{text}") };
    assert_eq!((title, x_title), ("people", "city"));
    assert!(top.starts_with("1500 ┤") && bottom.starts_with("0 ┤"), "{text}");
    assert_eq!(labels.split_whitespace().collect::<Vec<_>>(), ["東京", "<b>&\\u{1b}", "Leeds"]);
    assert!(text.chars().filter(|it| ('\u{2801}'..='\u{28ff}').contains(it)).count() > 50);
}

#[test]
fn each_graph_gets_a_file_and_text_from_cells_stays_text() {
    let (folder, printed) =
        draw(r#"linegraph(column("city"), [2..5:2]); linegraph([2..3:2]);"#, "--graph g.svg");
    assert_eq!(printed, "");
    folder.holds(&["cat.sprd", "cities.csv", "g-2.svg", "g.svg", "p.ecosl"]);
    let svg = folder.read("g.svg");
    assert!(
        svg.contains("東京") && svg.contains("&lt;b&gt;&amp;\\u{1b}") && !svg.contains("<b>"),
        "{svg}"
    );
    assert!(!folder.read("g-2.svg").contains("東京"));
}

#[test]
fn a_png_draws_its_labels_with_fonts_of_its_own() {
    let (folder, _) = draw(r#"linegraph("東", 1); linegraph("西", 1);"#, "--graph g.PNG");
    let [east, west] = ["g.PNG", "g-2.PNG"].map(|name| fs::read(folder.path(name)).unwrap());
    assert!(east.starts_with(b"\x89PNG") && east[16..24] == [0, 0, 7, 128, 0, 0, 4, 56]);
    assert!(east != west);
}

#[test]
fn any_finite_numbers_can_be_drawn() {
    for pair in [
        "1e308, -1e308",
        "5e-324, 0",
        "1e15, 1e15 + 1",
        "0, 0",
        "0.1, 0.1",
        "9223372036854775807, 1",
    ] {
        let source = format!("addcell(g, {pair}); linegraph(g); linegraph(g, g);");
        assert!(draw(&source, "").1.contains('┤'), "{pair}");
        let svg = draw(&source, "--graph g.svg").0.read("g-2.svg");
        assert!(svg.contains("<circle") && !svg.contains("NaN") && !svg.contains("inf"), "{pair}");
    }
}
