//! Laws from logs: made-up data from a known law, and logs as spreadsheets save them.

use fastrand::Rng;

use crate::support::binary::Folder;
use crate::support::{at, near};

/// v · T^0.25 · f^0.4 · ap^0.15 = 300.
fn life(speed: f64, feed: f64, depth: f64) -> f64 {
    (300.0 / (speed * feed.powf(0.4) * depth.powf(0.15))).powi(4)
}

fn normal(rng: &mut Rng) -> f64 {
    (0..12).map(|_| rng.f64()).sum::<f64>() - 6.0
}

fn noisy_log(seed: u64, rows: usize, pulled_at: f64) -> String {
    let mut rng = Rng::with_seed(seed);
    let row = |_| {
        let (speed, feed, depth) = (150.0 + 200.0 * rng.f64(), 0.1 + 0.3 * rng.f64(), 0.5 + 2.5 * rng.f64());
        let life = life(speed, feed, depth) * (0.25 * normal(&mut rng)).exp();
        format!("{speed},{feed},{depth},{},{}\n", life.min(pulled_at), if life < pulled_at { "yes" } else { "no" })
    };
    format!("v_m_min,f_mm_rev,ap_mm,life_min,worn\n{}", (0..rows).map(row).collect::<String>())
}

fn fit(log: impl AsRef<[u8]>, flags: &str) -> serde_json::Value {
    let folder = Folder::new();
    folder.write("log.csv", log);
    folder.answer(&format!("fit log.csv {flags}"))
}

#[test]
fn noisy_data_with_early_pulls_give_back_their_law() {
    for seed in 0..4 {
        let found = fit(noisy_log(seed, 200, 25.0), "");
        assert!(at(&found, "pulled_early") > 40.0);
        for (key, expected, percent) in
            [("m", 0.25, 8.0), ("y", 0.4, 10.0), ("x", 0.15, 25.0), ("cv", 300.0, 10.0), ("scatter", 0.25, 15.0)]
        {
            near(at(&found, key), expected, percent);
        }
    }
    // Taken for worn, the pulled edges would flatten the law.
    assert!(at(&fit(noisy_log(0, 200, 25.0).replace(",no", ",yes"), ""), "life_exponents/f_mm_rev") > -0.8 * 1.6);
}

#[test]
fn nine_intervals_in_ten_hold_the_exponent() {
    let holds = |seed: &u64| {
        let found = fit(noisy_log(*seed, 12, 1e9), "");
        (at(&found, "intervals/m/0")..at(&found, "intervals/m/1")).contains(&0.25)
    };
    assert!((46..=59).contains(&(0..60).filter(holds).count()));
}

#[test]
fn no_exponent_is_claimed_that_the_data_do_not_vary() {
    let one_feed = fit("v_m_min,f_mm_rev,life_min\n100,0.2,81\n150,0.2,16\n300,0.2,1\n", "");
    near(at(&one_feed, "m"), 0.25, 0.01);
    near(at(&one_feed, "cv"), 300.0, 0.01);
    assert!(one_feed["y"].is_null() && one_feed["x"].is_null() && one_feed["form"] == "taylor");
    assert!(fit("v,f,life\n100,0.1,81\n150,0.15,16\n300,0.3,1\n", "")["y"].is_null());

    let (folder, one_test) = (Folder::new(), "v_m_min,f_mm_rev,life_min\n200,0.25,32\n");
    folder.write("log.csv", one_test);
    assert!(folder.answer("fit log.csv")["m"].is_null());
    folder.fails("fit log.csv -o law.yaml", 2, &["--grade"]);
    let leaning = fit(one_test, "--material steel-45 --grade t15k6");
    near(at(&leaning, "m"), 0.2, 0.01);
    near(at(&leaning, "cv"), 200.0 * 2.0 * 0.25f64.powf(0.2), 0.01);
    assert!(leaning["basis"]["m"] == "catalogue" && leaning["x"].is_null());
}

/// T = a·v^3·e^(−0.02v): most minutes at 150, and most path at 200.
fn humped_log() -> String {
    let mut rng = Rng::with_seed(1);
    let row =
        |speed: f64| format!("{speed},{}\n", 3e-4 * speed.powi(3) * (0.05 * normal(&mut rng) - 0.02 * speed).exp());
    format!("speed,life\n{}", (3..=20).map(|step| 20.0 * f64::from(step)).map(row).collect::<String>())
}

#[test]
fn a_hump_is_found_and_a_speed_may_rise_to_it() {
    let folder = Folder::with_pass();
    folder.write("log.csv", humped_log());
    let found = folder.answer("fit log.csv -o hump.yaml");
    for (key, expected, percent) in
        [("b", 3.0, 5.0), ("c", -0.02, 5.0), ("most_minutes_m_min", 150.0, 3.0), ("most_path_m_min", 200.0, 3.0)]
    {
        near(at(&found["hump"], key), expected, percent);
    }
    folder.write("pass.nc", folder.read("pass.nc").replace("S280", "S150"));
    folder.write("pass.job.yaml", "law: hump.yaml\nstock: {diameter: 50}\nmax_rpm: 4000\n");
    folder.ok("optimize pass.nc -m generic-lathe --report r.json");
    near(at(&folder.json("r.json"), "changes/0/to"), 200.0, 3.0);
    near(at(&folder.json("r.json"), "tools/0/life_min/before"), 3e-4 * 150f64.powi(3) * (-3f64).exp(), 5.0);
}

#[test]
fn a_job_uses_a_fitted_law_and_is_warned_on_leaving_its_range() {
    let folder = Folder::with_pass();
    folder.write("log.csv", noisy_log(1, 100, 1e9));
    folder.ok("fit log.csv --material steel-45 -o laws.yaml");
    folder
        .write("pass.job.yaml", "material: 1045\nstock: {diameter: 50}\nmax_rpm: 4000\ntools: {1: {law: laws.yaml}}\n");
    assert!(!folder.ok("budget pass.nc -m generic-lathe --report r.json").stdout.contains("outside"));
    let tool = &folder.json("r.json")["tools"][0];
    near(at(tool, "life_min/before"), life(280.0, 0.25, 2.0), 10.0);
    // The log's own scatter, and as much again for what no fit can see.
    near(at(tool, "ranges/life_min/before/1") / at(tool, "life_min/before"), (1.66 * 0.25f64.hypot(0.25)).exp(), 8.0);
    assert!(
        folder
            .ok("optimize pass.nc -m generic-lathe --objective kt --life-ratio 4")
            .stderr
            .contains("The rewrite puts 100%")
    );
    folder.fails("budget pass.nc -m generic-lathe --material brass", 2, &["fitted in steel-45"]);
    folder.write("laws.yaml", folder.read("laws.yaml").replace("version: 1", "version: 2"));
    folder.fails("budget pass.nc -m generic-lathe", 2, &["pass.job.yaml:4:18", "newer"]);
}

#[test]
fn logs_as_spreadsheets_save_them() {
    let plain = "v_m_min,f_mm_rev,life_min\n152.4,0.254,40.5\n304.8,0.254,2.5\n152.4,0.508,13\n304.8,0.508,0.9\n228.6,0.381,6\n";
    let (expected, european) = (fit(plain, ""), plain.replace(',', ";").replace('.', ","));
    let utf16: Vec<u8> =
        format!("\u{feff}{}", plain.replace(',', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms = [
        european.clone().into_bytes(),
        format!("\u{feff}sep=;\r\nInsert trials, May;;\r\n;;\r\n{}", european.replace('\n', "\r\n;;\r\n\r\n")).into_bytes(),
        plain.replace('\n', "\r").into_bytes(),
        plain.replace("40.5", "\"40,5\"").replace("v_m_min,f_mm_rev,life_min", "Cutting speed Vc (m/min),Feed [mm/rev],T").into_bytes(),
        b"Speed (SFM),IPR,Tool life (s),Notes\n500,.01,2430,gr\xfcn\n1000,.01,150\n500,.02,780\n1000,.02,54\n750,.015,360\n".to_vec(),
plain.replace("v_m_min,f_mm_rev,life_min", "Speed,Feed,Life\nm/min,mm/rev,min").into_bytes(),
utf16,
    ];
    for form in forms {
        let found = fit(form, "");
        ["m", "y", "cv"].into_iter().for_each(|key| near(at(&found, key), at(&expected, key), 1e-6));
    }
    assert_eq!(fit(plain.replace("40.5", ">40.5"), "")["pulled_early"], 1);
}

#[test]
fn a_bad_cell_is_named_by_row_and_column() {
    let folder = Folder::new();
    for (log, says) in [
        ("Trials\nv_m_min,life_min\n\n200,12\n250,soon\n", ["row 5, column 2 (life_min)", "log.csv:5:5"]),
        ("v_m_min;life_min\r\n-5;12\r\n", ["row 2, column 1", "out of range"]),
        ("v_m_min,life_min\n200,\n", ["row 2, column 2", "empty"]),
        ("v_m_min,life_min\n200,12,5\n", ["row 2, column 3", "semicolons"]),
        ("v_m_min,life_min\n200,nan\n", ["row 2, column 2", "out of range"]),
        ("sfm,feed,life\n600,0.01,12\n", ["column 2 (feed)", "unit"]),
        ("rpm,life_min\n2000,12\n", ["no row of headings", "v_m_min"]),
        ("v_m_min,life_min\n200,>12\n", ["no edge", "wore out"]),
    ] {
        folder.write("log.csv", log);
        folder.fails("fit log.csv -o law.yaml", 2, &says);
    }
    folder.fails("fit log.csv -o log.csv", 2, &["overwrite"]);
}

#[test]
fn thousands_marks_are_not_decimal_marks() {
    for log in [
        "sfm,life\n500,16\n\"1,000\",1\n",
        "sfm;life\n500,0;16\n1.000;1\n",
        "sfm\tlife\n500.0\t16\n1,000.0\t1\n",
        "sfm;life\n500;16\n1000;1,000\n",
    ] {
        near(at(&fit(log, ""), "m"), 0.25, 0.01);
    }
}

#[test]
fn doubts_about_a_log_or_a_law_are_said() {
    let folder = Folder::with_pass();
    folder.write("log.csv", "speed,life\n100,10\n200,20\n300,30\n");
    let notes = folder.ok("fit log.csv --grade coated").stdout;
    assert!(notes.contains("No unit is stated") && notes.contains("scatter much more than is normal"), "{notes}");
    folder.fails("fit log.csv --grade coated -o law.yaml", 2, &["no law fits"]);
    folder.write("log.csv", "speed,life\n200,20\n");
    folder.ok("fit log.csv --grade coated -o law.yaml");
    folder.write("pass.job.yaml", folder.read("pass.job.yaml") + "law: law.yaml\n");
    assert!(folder.ok("budget pass.nc -m generic-lathe").stdout.contains("No tool uses the job's `law`"));
}
