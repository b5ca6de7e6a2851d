//! Builds a case from a few words, and checks every rewrite that any test makes.

pub mod binary;
pub mod control;
pub mod lines;
pub mod random;
#[cfg(unix)]
pub mod review;
pub mod safety;
#[cfg(unix)]
pub mod users;
pub mod watcher;

use edgelife::{Annotate, Error, Job, Machine, Objective, Optimizer, Spend};
use serde_json::Value;

/// A bar of 50 with its face at Z0, turned to 46.
pub const PASS: &str = "T0101|G50 S4000|G96 S280 M3|G0 X46. Z2.|G1 Z-100. F0.25|G0 X60.";

/// A program, its machine and its job. `|` separates lines.
#[derive(Clone)]
pub struct Case {
    pub program: Vec<u8>,
    machine: &'static str,
    settings: Vec<String>,
    job: Vec<(String, String)>,
    objective: Objective,
    annotate: Annotate,
    trust_law: bool,
    adapt_feed: bool,
    split_moves: bool,
    cap: Option<f64>,
}

/// In system A, G21 G99; steel-45 with t15k6; limits wide open.
pub fn lathe(program: &str) -> Case {
    Case::of("generic-lathe", format!("G21 G99|{program}|").replace('|', "\n").into_bytes())
}

/// In G21 G17 G90 G94 at the origin, with tool 1; steel-45 with coated carbide; limits wide open.
pub fn mill(program: &str) -> Case {
    let text = format!("G21 G17 G90 G94|T1 M6|G0 X0 Y0 Z0|{program}|").replace('|', "\n");
    Case::of("generic-mill", text.into_bytes()).job("grade", "coated-carbide")
}

impl Case {
    pub fn of(machine: &'static str, program: Vec<u8>) -> Self {
        let (objective, annotate) = (Objective::Life, Annotate::Full);
        let case = Self {
            program,
            machine,
            settings: Vec::new(),
            job: Vec::new(),
            objective,
            annotate,
            trust_law: false,
            adapt_feed: false,
            split_moves: false,
            cap: None,
        };
        case.job("material", "steel-45").job("grade", "t15k6").job("max_rpm", "99999")
    }

    pub fn set(mut self, setting: &str) -> Self {
        self.settings.push(setting.to_owned());
        self
    }

    pub fn job(self, key: &str, value: &str) -> Self {
        let mut case = self.without(key);
        case.job.push((key.to_owned(), value.to_owned()));
        case
    }

    pub fn has(&self, key: &str) -> bool {
        self.job.iter().any(|(found, _)| found == key)
    }

    pub fn without(mut self, key: &str) -> Self {
        self.job.retain(|(found, _)| found != key);
        self
    }

    pub fn bar(self, diameter: f64) -> Self {
        self.job("stock", &format!("{{diameter: {diameter}}}"))
    }

    /// Describes tool 1.
    pub fn tool(self, keys: &str) -> Self {
        self.job("tools", &format!("{{1: {{{keys}}}}}"))
    }

    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    pub fn annotate(self, annotate: Annotate) -> Self {
        Self { annotate, ..self }
    }

    pub fn trust_law(self) -> Self {
        Self { trust_law: true, ..self }
    }

    pub fn capped(self, percent: f64) -> Self {
        Self { cap: Some(percent), ..self }
    }

    pub fn lasting(self, parts: u32) -> Self {
        self.job("parts", &parts.to_string()).objective(Objective::Parts)
    }

    pub fn adapting(self) -> Self {
        Self { adapt_feed: true, ..self }
    }

    pub fn for_time(self) -> Self {
        self.objective(Objective::Time)
    }

    pub fn splitting(self) -> Self {
        Self { split_moves: true, ..self }
    }

    pub fn block(self, x: [f64; 2], y: [f64; 2], z: [f64; 2]) -> Self {
        self.job("stock", &format!("{{x: {x:?}, y: {y:?}, z: {z:?}}}"))
    }

    pub fn kt(self, life_ratio: f64) -> Self {
        self.spending(life_ratio, Spend::Speed)
    }

    pub fn spending(self, life_ratio: f64, spend: Spend) -> Self {
        self.objective(Objective::Kt { life_ratio: Some(life_ratio), spend })
    }

    /// The ratio that is worth 10% more speed to coated carbide, whose m is 0.26 in turning and 0.3 in milling.
    pub fn faster(self) -> Self {
        let m = if self.machine == "generic-mill" { 0.3 } else { 0.26 };
        self.job("grade", "coated-carbide").kt(1.1f64.powf(1.0 / m))
    }

    /// The same case with some of its text replaced.
    pub fn with(&self, old: &str, new: &str) -> Self {
        let (text, old) = (String::from_utf8(self.program.clone()).unwrap(), old.replace('|', "\n"));
        assert!(text.contains(&old), "no {old} in {text}");
        Self { program: text.replacen(&old, &new.replace('|', "\n"), 1).into_bytes(), ..self.clone() }
    }

    pub fn on(&self, program: &[u8]) -> Self {
        Self { program: program.to_vec(), ..self.clone() }
    }

    fn settings(&self) -> Vec<&str> {
        self.settings.iter().map(String::as_str).collect()
    }

    fn yaml(&self) -> String {
        self.job.iter().map(|(key, value)| format!("{key}: {value}\n")).collect()
    }

    pub fn terms(&self) -> safety::Terms {
        let adapts_feed =
            self.adapt_feed || self.objective == Objective::Time && (self.has("stock") || self.has("setups"));
        let terms = safety::Terms::new(self.machine, &self.settings(), &self.yaml(), adapts_feed);
        safety::Terms { splits_moves: self.split_moves, ..terms }
    }

    pub fn optimizer(&self) -> Optimizer {
        let job = Job::parse("job", self.yaml().as_bytes()).unwrap();
        let optimizer = Optimizer::new(Machine::load(self.machine, &self.settings()).unwrap(), job);
        let optimizer = self.cap.into_iter().fold(optimizer, Optimizer::max_cycle_change);
        optimizer
            .objective(self.objective)
            .annotate(self.annotate)
            .trust_law(self.trust_law)
            .adapt_feed(self.adapt_feed)
            .split_moves(self.split_moves)
    }

    pub fn budget(&self) -> Outcome {
        let report = self.optimizer().budget("case.nc", &self.program).unwrap_or_else(|error| panic!("{error}"));
        Outcome::new(&self.program, &report)
    }

    /// Rewrites a program that has not been rewritten before, and checks all that holds for every rewrite.
    pub fn run(&self) -> Outcome {
        let outcome = self.rerun();
        check_rewrite(&self.optimizer(), &self.terms(), [&self.program, &outcome.bytes], self.annotate);
        outcome
    }

    pub fn rerun(&self) -> Outcome {
        let rewrite = self.optimizer().optimize("case.nc", &self.program).unwrap_or_else(|error| panic!("{error}"));
        Outcome::new(&rewrite.program, &rewrite.report)
    }

    pub fn refusal(&self) -> Error {
        self.optimizer().optimize("case.nc", &self.program).map(drop).expect_err("it was accepted")
    }

    pub fn verify(&self, rewritten: &[u8]) -> Result<usize, Error> {
        self.optimizer().verify(("case.nc", &self.program), ("out.nc", rewritten))
    }
}

/// The tests' own safety check; then that `verify` agrees, a second run changes nothing and `restore` leads back.
pub fn check_rewrite(optimizer: &Optimizer, terms: &safety::Terms, [original, output]: [&[u8]; 2], annotate: Annotate) {
    let show = |bytes: &[u8]| String::from_utf8_lossy(&bytes[..bytes.len().min(4000)]).into_owned();
    safety::check(original, output, terms).unwrap_or_else(|fault| panic!("{fault} in\n{}", show(output)));
    optimizer.verify(("original", original), ("output", output)).unwrap();
    let again = optimizer.optimize("output", output).unwrap().program;
    assert!(again == output, "a second run changed\n{}\ninto\n{}", show(output), show(&again));
    if annotate == Annotate::Full {
        assert!(edgelife::restore("output", output).unwrap().program == original, "restore did not give the original");
    }
}

pub struct Outcome {
    pub bytes: Vec<u8>,
    pub json: Value,
    pub text: String,
    pub is_within_limits: bool,
}

impl Outcome {
    pub fn new(program: &[u8], report: &edgelife::Report) -> Self {
        let (json, text) = (serde_json::from_str(&report.to_json()).unwrap(), report.to_text());
        assert!(!text.contains("NaN") && !text.split_whitespace().any(|word| word == "inf"), "{text}");
        Self { bytes: program.to_vec(), json, text, is_within_limits: report.is_within_limits() }
    }

    pub fn program(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }

    /// Every F and S word of the output, with spaces between.
    pub fn words(&self) -> String {
        let words = lines::words(&self.bytes)
            .into_iter()
            .filter(|word| word.len() > 1 && word.starts_with(['F', 'S', 'f', 's']));
        words.collect::<Vec<_>>().join(" ")
    }

    /// The F in force on each feed block, by the tests' own control.
    pub fn feeds(&self, dialect: control::Dialect) -> Vec<f64> {
        control::run(&self.bytes, dialect, false).iter().map(|cut| cut.feed.unwrap()).collect()
    }

    pub fn list(&self, key: &str) -> &[Value] {
        self.json[key].as_array().unwrap()
    }

    pub fn tool(&self, number: u64) -> &Value {
        self.list("tools").iter().find(|tool| tool["tool"] == number).unwrap_or_else(|| panic!("{}", self.text))
    }

    /// A figure of tool 1, as `cut_min/before`.
    pub fn figure(&self, path: &str) -> f64 {
        self.figure_of(1, path)
    }

    pub fn figure_of(&self, tool: u64, path: &str) -> f64 {
        let figure = self.tool(tool).pointer(&format!("/{path}")).and_then(Value::as_f64);
        figure.unwrap_or_else(|| panic!("no {path} in {}", self.tool(tool)))
    }

    /// A figure of the whole program, as `cycle_min/after`.
    pub fn total(&self, path: &str) -> f64 {
        at(&self.json, path)
    }

    /// The text report on one line.
    pub fn says(&self, text: &str) -> bool {
        self.text.split_whitespace().collect::<Vec<_>>().join(" ").contains(text)
    }

    /// The code of the reason why a word, given as `S600`, was kept.
    pub fn why_kept(&self, word: &str) -> &str {
        let is_it = |kept: &&Value| kept["word"] == word[..1] && kept["value"].as_f64() == word[1..].parse().ok();
        let kept =
            self.list("kept").iter().find(is_it).unwrap_or_else(|| panic!("{word} was not kept:\n{}", self.text));
        kept["code"].as_str().unwrap()
    }

    /// What bounded the first change of an `S` or an `F`.
    pub fn limit_on(&self, letter: &str) -> Option<&str> {
        let change = self.list("changes").iter().find(|change| change["word"] == letter);
        change.unwrap_or_else(|| panic!("no {letter} changed:\n{}", self.text))["limit"].as_str()
    }

    pub fn warns(&self, code: &str) -> bool {
        self.list("warnings").iter().any(|warning| warning["code"] == code)
    }
}

#[track_caller]
pub fn at(json: &Value, path: &str) -> f64 {
    json.pointer(&format!("/{path}")).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {path} in {json}"))
}

/// Within `percent` of `expected`.
#[track_caller]
pub fn near(found: f64, expected: f64, percent: f64) {
    assert!(
        (found - expected).abs() <= expected.abs() * percent / 100.0,
        "{found} is not within {percent}% of {expected}"
    );
}

/// The life in minutes on a law that levels off at `longest`, where Taylor's line gives `taylor` and both give `anchor`.
pub fn levelled(taylor: f64, anchor: f64, longest: f64) -> f64 {
    1.0 / ((1.0 - anchor / longest) / taylor + 1.0 / longest)
}

/// An error as the command line shows it.
pub fn rendered(error: &Error) -> String {
    let handler = miette::GraphicalReportHandler::new_themed(miette::GraphicalTheme::none()).with_wrap_lines(false);
    let mut text = String::new();
    handler.render_report(&mut text, error).unwrap();
    text
}
