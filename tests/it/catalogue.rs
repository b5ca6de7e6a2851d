//! The catalogue against the tables that it comes from, its names, and a shop's own rows.

use serde_json::Value;

use crate::support::binary::Folder;
use crate::support::{PASS, at, lathe, levelled, near};

const GRADES: [(&str, char); 3] = [("coated-carbide", 'C'), ("uncoated-carbide", 'U'), ("hss", 'H')];
const PROCESSES: [&str; 9] =
    ["turning", "grooving", "parting", "threading", "milling", "indexable-milling", "drilling", "reaming", "tapping"];
const ANY_CUT: &str = "--feed 0.2 --depth 1 --diameter 10 --flutes 4";

fn calc(args: &str) -> Value {
    Folder::new().answer(&format!("calc life {args}"))
}

/// The speed at which an edge lasts `minutes`, on a law that is Taylor's there.
fn speed_for(minutes: f64, m: f64, args: &str) -> f64 {
    at(&calc(args), "c") / minutes.powf(m)
}

#[test]
fn a_law_gives_the_life_that_its_table_states() {
    for (work, speed, minutes) in [
        ("1045 --grade coated --feed 0.4 --depth 2.5", 305.0, 15.0),
        ("1018 --grade coated --feed 0.4 --depth 2.5", 345.0, 15.0),
        ("O1 --grade coated --feed 0.4 --depth 2.5", 205.0, 15.0),
        ("304 --grade coated --feed 0.4 --depth 2.5", 145.0, 15.0),
        ("410 --grade coated --feed 0.4 --depth 2.5", 175.0, 15.0),
        ("17-4PH --grade coated --feed 0.4 --depth 2.5", 70.0, 15.0),
        ("GGG40 --grade coated --feed 0.4 --depth 2.5", 305.0, 15.0),
        ("6061 --grade uncoated --feed 0.4 --depth 2.5", 2000.0, 15.0),
        ("brass --grade uncoated --feed 0.4 --depth 2.5", 500.0, 15.0),
        ("bronze --grade uncoated --feed 0.4 --depth 2.5", 300.0, 15.0),
        ("1045 --grade uncoated --feed 0.43 --depth 2.54", (227.0f64 * 143.0).sqrt(), 15.0),
        ("1045 --grade hss --feed 0.3 --depth 3.2", 30.0, 180.0),
        ("304 --grade hss --feed 0.1 --depth 1", 38.0, 180.0),
        ("1045 --grade coated --process grooving --feed 0.05 --depth 3", 315.0, 15.0),
        ("1045 --grade coated --process threading --feed 1.5", 145.0, 15.0),
        ("1045 --grade coated --process indexable-milling --feed 0.6 --flutes 4 --depth 5 --diameter 50", 200.0, 30.0),
        ("1045 --grade coated --process drilling --feed 0.22 --diameter 8", 150.0, 30.0),
        ("304 --grade hss --process reaming --feed 0.3", 11.0, 30.0),
        ("1018 --process tapping --feed 1.25", 17.0, 30.0),
    ] {
        println!("{work}");
        near(at(&calc(&format!("--material {work} --speed {speed}")), "life"), minutes, 0.5);
    }
}

#[test]
fn the_exponents_carry_a_law_to_its_table_s_other_feeds_and_depths() {
    // One exponent cannot pass through all three of Sandvik's speeds.
    for (material, m, cells) in [
        ("1045", 0.26, [(0.1, 455.0), (0.8, 215.0)]),
        ("304", 0.26, [(0.2, 190.0), (0.6, 110.0)]),
        ("GGG40", 0.29, [(0.2, 360.0), (0.6, 250.0)]),
    ] {
        for (feed, speed) in cells {
            near(
                speed_for(15.0, m, &format!("--material {material} --grade coated --feed {feed} --depth 2.5")),
                speed,
                12.0,
            );
        }
    }
    let at_depth =
        |depth: f64| speed_for(15.0, 0.26, &format!("--material 1045 --grade coated --feed 0.4 --depth {depth}"));
    near(at_depth(1.0) / 305.0, 1.29, 6.0);
    near(at_depth(5.1) / 305.0, 0.85, 6.0);
}

#[test]
fn hardness_moves_a_law_across_heat_treatments() {
    for (material, hb, speed) in
        [("4340", 180, 305.0), ("4340", 275, 180.0), ("4140", 350, 145.0), ("H13", 325, 95.0), ("410", 330, 80.0)]
    {
        let work = format!("--material {material} --hardness-hb {hb} --grade coated --feed 0.4 --depth 2.5");
        near(speed_for(15.0, 0.26, &work), speed, 5.5);
    }
    let soft = lathe(PASS).bar(50.0).job("material", "4340").job("grade", "coated");
    let hard = soft.clone().job("hardness_hb", "350").budget();
    let taylor = 15.0 * (145.0 * (0.4f64 / 0.25).powf(0.35) * 1.25f64.powf(0.22) / 280.0).powf(1.0 / 0.26);
    near(hard.figure("life_min/before"), levelled(taylor, 15.0, 60.0), 2.0);
    // Strength is 3.4 times the hardness, and force goes as its 0.75th power.
    let force = "peak_cutting_force_n/before";
    near(hard.figure(force) / soft.budget().figure(force), (350.0 * 3.4 / 750.0f64).powf(0.75), 0.1);
    near(
        soft.clone().job("strength_mpa", "1190").budget().figure("life_min/before"),
        hard.figure("life_min/before"),
        0.1,
    );
    assert!(soft.budget().says("are for 225 HB. If your hardness differs, give `hardness_hb`"));
    assert!(soft.job("material", "6061").job("hardness_hb", "95").budget().warns("unused-key"));
}

#[test]
fn a_hardness_that_cannot_be_brinell_never_lengthens_a_life() {
    let plain = lathe(PASS).bar(50.0).job("material", "D2").job("grade", "coated");
    let rockwell = plain.clone().job("hardness_hb", "58").budget();
    assert!(rockwell.says("If it is a Rockwell C number"));
    assert_eq!(rockwell.tool(1), plain.budget().tool(1));
    assert_eq!(plain.job("hardness_hb", "32").kt(2.0).run().why_kept("S280"), "hardness_hb");
    let soft = "--material 4140 --hardness-hb 100 --grade coated --feed 0.4 --depth 2.5";
    near(speed_for(15.0, 0.26, soft), 237.0 * 1.44, 0.01);
}

#[test]
fn a_rockwell_number_is_not_believed_of_a_shop_s_own_material() {
    let folder = Folder::new();
    let law = "{process: turning, speeds: {ours: 100}, grades: {coated: 1}, bands: [{minutes: 15, y: 0}]";
    let origin = "trust: one-source, source: ours";
    folder.write(
        "own.yaml",
        format!("materials:\n  ours: {{hardness_hb: 250, {origin}}}\nlaws:\n  - {law}, {origin}}}\n"),
    );
    let ask = "calc life --catalogue own.yaml --material ours --grade coated --feed 0.2 --depth 1 --hardness-hb";
    folder.fails(&format!("{ask} 45"), 2, &["Brinell"]);
    folder.ok(&format!("{ask} 60"));
}

#[test]
fn any_steel_at_55_hrc_cuts_like_hardened_steel() {
    for material in ["1018", "1045", "4140", "52100", "H13", "hardened"] {
        let work = format!("--material {material} --hardness-hb 560 --grade coated --feed 0.4 --depth 2.5");
        near(speed_for(15.0, 0.26, &work), 40.0, 2.0);
    }
}

#[test]
fn a_lead_angle_counts_from_the_one_that_the_table_is_for() {
    let cut = lathe(PASS).with("X46.", "X45.").with("F0.25", "F0.4").bar(50.0).job("grade", "coated");
    for (angle, speed) in [(75, 305.0), (45, 305.0 / 0.8), (95, 305.0 * 0.7 / 0.8)] {
        let out = cut.with("S280", &format!("S{speed:.0}")).tool(&format!("lead_angle: {angle}")).budget();
        near(out.figure("life_min/before"), 15.0, 0.5);
    }
}

#[test]
fn the_papers_law_follows_strength_and_is_unchanged_with_none_stated() {
    let c = |more: &str| at(&calc(&format!("--material 1045 --grade t15k6 --feed 1 --depth 1 {more}")), "c");
    near(c(""), 340.0, 1e-6);
    near(c("--hardness-hb 300"), 340.0 * 750.0 / (300.0 * 3.4), 1e-6);
}

#[test]
fn shops_names_have_a_law_for_every_grade() {
    let names = "1018 1045 12L14 4130 4140 4340 S275JR S355 O1 A2 D2 H13 P20 303 304 316 410 17-4PH grey-iron ductile-iron \
        6061 7075 brass bronze Ti-6Al-4V inconel718 Delrin nylon 1.2379 SKD61 Х12МФ 34CrNiMo6 sae4130 AISI-303";
    for name in names.split_whitespace() {
        for (grade, _) in GRADES {
            let out = lathe(PASS).bar(50.0).job("material", name).job("grade", grade).budget();
            assert!(out.figure("life_min/before") > 0.0, "{name} with {grade}");
        }
    }
}

#[test]
fn every_name_of_the_first_release_keeps_its_material() {
    for (id, names) in [
        ("steel-45", "1045,AISI 1045,C45,C45E,Ck45,S45C,45,1.0503,Сталь 45"),
        ("mild-steel", "1018,AISI 1018,1020,AISI 1020,A36,S235,S235JR,C15,C22,S20C,SS400,St3,Ст3,Сталь 20"),
        ("alloy-steel", "4140,AISI 4140,42CrMo4,1.7225,SCM440,EN19,38KhM,38ХМ"),
        ("hardened-steel", "hardened,55HRC,60HRC"),
        (
            "austenitic-stainless",
            "stainless,304,AISI 304,304L,316,AISI 316,316L,1.4301,1.4404,X5CrNi18-10,SUS304,SUS316",
        ),
        ("austenitic-stainless", "12Kh18N10T,12Х18Н10Т"),
        ("duplex-stainless", "duplex,2205,S31803,1.4462,SUS329J3L"),
        ("grey-iron", "gray-iron,cast-iron,GG25,EN-GJL-250,GG20,EN-GJL-200,FC250,FC200,SCh20,СЧ20"),
        ("ductile-iron", "nodular-iron,GGG50,EN-GJS-500-7,65-45-12,FCD500,VCh50,ВЧ50"),
        ("aluminium", "aluminum,6061,6061-T6,6082,7075,EN AW-6061,A6061,AD33,D16,Д16"),
        ("copper-alloy", "brass,CuZn37,C26000,C2600,L63,Л63"),
        ("leaded-brass", "C36000,C360,CuZn39Pb3,CW614N,C3604,LS59-1,ЛС59-1"),
        ("nickel-alloy", "inconel,Inconel 718,718,N07718,2.4668,NCF718"),
        ("titanium", "Ti-6Al-4V,Ti64,Grade 5,3.7165,TAB6400,VT6,ВТ6"),
    ] {
        for name in names.split(',').chain([id]) {
            assert_eq!(lathe(PASS).job("material", name).budget().json["material"], id, "{name}");
        }
    }
}

#[test]
fn a_law_that_was_fitted_in_a_group_serves_its_alloys() {
    // The first release knew bronze as copper-alloy, and wrote that into its law files.
    let folder = Folder::with_pass();
    folder.write("log.csv", "v_m_min,life_min\n200,40\n400,10\n");
    folder.ok("fit log.csv --material copper-alloy -o own.yaml");
    folder.write("pass.job.yaml", "material: bronze\nlaw: own.yaml\nstock: {diameter: 50}\n");
    folder.ok("budget pass.nc -m generic-lathe --report r.json");
    near(at(&folder.json("r.json"), "tools/0/life_min/before"), 40.0 * (200.0f64 / 280.0).powi(2), 0.1);
}

#[test]
fn an_unknown_name_gets_the_nearest_names_and_the_classes() {
    for (name, nearest) in [("4145", "mean `414"), ("7075-T7351", "`7075"), ("304SS", "mean `304` (class M)")] {
        let error = edgelife::Job::default().set_material(name).unwrap_err();
        let help = crate::support::rendered(&error);
        assert!(help.contains(nearest) && help.contains("K: grey-iron, ductile-iron."), "{help}");
    }
}

#[test]
fn a_new_alloy_is_one_line() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        "materials:\n  toolox33: {like: 4140, hardness_hb: 300}\n  gummy: {like: 303, speed: 0.5}\n",
    );
    let speed = |material: &str| {
        let work = format!("--catalogue own.yaml --material {material} --grade coated --feed 0.4 --depth 2.5");
        at(&folder.answer(&format!("calc life {work}")), "c") / 15f64.powf(0.26)
    };
    near(speed("toolox33"), 237.0 * (225.0f64 / 300.0).powf(1.12), 0.01);
    near(speed("gummy"), 145.0 * 1.5 * 0.5, 0.01);
}

#[test]
fn a_shop_s_law_comes_before_a_shipped_one_that_fits_the_work_better() {
    let folder = Folder::new();
    let law = "{process: milling, materials: {steel-45: 1}, grades: {coated: 1}, m: 0.25, bands: [{cv: 400, y: 0}]";
    folder.write("own.yaml", format!("laws:\n  - {law}, trust: one-source, source: ours}}\n"));
    let work = format!("--catalogue own.yaml --material 1045 --grade coated --process indexable-milling {ANY_CUT}");
    near(at(&folder.answer(&format!("calc life {work} --speed 200")), "life"), 16.0, 0.01);
}

#[test]
fn a_wrong_row_is_refused_where_it_is_wrong() {
    let law = |keys: &str| {
        format!("laws:\n  - {{process: turning, grades: {{hss: 1}}, trust: assumed, source: x, {keys}}}\n")
    };
    let band = "bands: [{minutes: 15, y: 0.3}]";
    for (text, says) in [
        ("materials:\n  a: {like: unobtainium}\n".to_owned(), "no row above is called `unobtainium`"),
        ("materials:\n  a: {speed: 2, trust: one-source, source: x}\n".to_owned(), "under `like`"),
        (law(&format!("speeds: {{1045: [50, 40, 60]}}, {band}")), "three in rising order"),
        (law(&format!("speeds: {{1045: 40}}, materials: {{1045: 1}}, {band}")), "takes no `materials`"),
        (law(&format!("speeds: {{1045: 40}}, longest_minutes: 10, {band}")), "out of range"),
        (law(&format!("speeds: {{1045: 40}}, longest_minutes: 60, wears_slowly: true, {band}")), "only one of"),
    ] {
        let folder = Folder::new();
        folder.write("own.yaml", text);
        folder.fails("list laws --catalogue own.yaml", 2, &["own.yaml:2:", says]);
    }
}

#[test]
fn an_assumed_law_says_so_and_has_a_wide_range() {
    let out = lathe(PASS).with("S280", "S60").bar(50.0).job("material", "titanium").job("grade", "coated").budget();
    assert_eq!(out.tool(1)["law"]["trust"], "assumed");
    assert!(out.figure("law/assumed_life_min") == 15.0 && out.says("assumed (15 min at the maker's starting speed)"));
    near(out.figure("ranges/life_min/before/1") / out.figure("life_min/before"), 10.0, 1e-6);
}

#[test]
fn every_law_has_a_knee_or_is_for_work_that_wears_slowly() {
    let soft = ["aluminium", "copper-alloy", "leaded-brass", "plastic"];
    let listing = Folder::new().ok("list laws").stdout;
    let rows: Vec<Vec<&str>> = listing
        .lines()
        .map(|line| line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect::<Vec<_>>())
        .filter(|cells| cells.len() == 14 && PROCESSES.contains(&cells[0]))
        .collect();
    assert!(rows.len() > 300);
    for cells in rows {
        let (material, ceiling) = (cells[1], cells[11]);
        assert!(
            if soft.contains(&material) { ceiling == "none" } else { ceiling == "hump" || ceiling.ends_with(" min") },
            "{cells:?}"
        );
    }
}

/// A capital for a law with a stated life, and a small letter for one that is assumed or unverified.
fn laws_of(folder: &Folder, material: &str, process: &str) -> String {
    let letter = |(grade, letter): (&str, char)| {
        let ran = folder.run(&format!("calc life --material {material} --grade {grade} --process {process} {ANY_CUT}"));
        (ran.code == 0).then(|| {
            if ["Trust: assumed", "Trust: unverified"].iter().any(|trust| ran.stdout.contains(trust)) {
                letter.to_ascii_lowercase()
            } else {
                letter
            }
        })
    };
    GRADES.into_iter().filter_map(letter).collect()
}

#[test]
fn the_manual_s_table_of_laws_is_true() {
    let (folder, page) = (Folder::new(), include_str!("../../docs/catalogue.md"));
    let listing = folder.ok("list laws").stdout;
    let laws = listing.lines().filter_map(|line| line.strip_prefix("turning ")?.split_whitespace().next());
    for material in std::collections::BTreeSet::from_iter(laws) {
        let cells: Vec<String> = PROCESSES.iter().map(|process| laws_of(&folder, material, process)).collect();
        let row = format!("| `{material}` | {} |", cells.join(" | "));
        assert!(page.contains(&row), "docs/catalogue.md needs the row\n{row}");
    }
}
