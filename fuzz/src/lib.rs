//! What the targets share.

use std::sync::LazyLock;

use edgelife::{Job, Machine, Objective, Optimizer, Spend};

const LATHE_JOB: &str = "{material: steel-45, grade: t15k6, max_rpm: 3000, parts: 50, stock: {diameter: 50},
    tools: {1: {max_feed: 0.35, parts_per_edge: 30}, 3: {ra: 1.6, nose_radius: 0.4}}}";
const MILL_JOB: &str = "{material: steel-45, grade: coated, parts: 50, feed_rise: 20, stock: {x: [0, 60], y: [0, 40], z: [-9, 0]},
    tools: {1: {diameter: 12}, 2: {kind: ball-mill, diameter: 16}}}";

/// A machine, a job and an objective, picked by the input's length so that the whole input is the program.
pub fn optimizer(input: &[u8]) -> &'static Optimizer {
    static ALL: LazyLock<Vec<Optimizer>> = LazyLock::new(|| {
        let worse = Objective::Kt { life_ratio: Some(0.5), spend: Spend::Split };
        let choices = [
            ("doosan-lynx-2100", "tv_check=false", LATHE_JOB, Objective::Life),
            ("haas-st20", "tv_check=true", "{material: steel-45, grade: coated}", worse),
            ("doosan-lynx-2100", "dialect=fanuc-lathe-b", LATHE_JOB, Objective::Parts),
            ("fanuc-robodrill", "feed.accel_mm_s2=900", "{material: steel-45, grade: coated}", worse),
            ("haas-vf2", "no_point=whole", MILL_JOB, Objective::Parts),
            ("haas-vf2", "tv_check=true", MILL_JOB, Objective::Time),
            ("haas-st20", "feed.air_mm_min=3000", LATHE_JOB, Objective::Time),
        ];
        let make = |(machine, setting, job, objective): (&str, &str, &str, Objective)| {
            let machine = Machine::load(machine, &["units=mm", setting]).unwrap();
            let optimizer = Optimizer::new(machine, Job::parse("job", job.as_bytes()).unwrap()).objective(objective);
            optimizer.adapt_feed(job == MILL_JOB).split_moves(objective == Objective::Time)
        };
        choices.map(make).into()
    });
    &ALL[input.len() % ALL.len()]
}
