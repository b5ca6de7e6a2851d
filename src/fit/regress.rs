//! Least squares on ln T, with catalogue exponents as priors and early-pulled edges as lower bounds.

use std::array::from_fn;

use statrs::distribution::{Continuous, ContinuousCDF, Normal, StudentsT};

use super::record::Record;
use crate::model::fitted::{TERMS, terms};
use crate::model::output::USUAL_SCATTER;

/// A scatter from fewer degrees of freedom than this is made up to it with the usual scatter.
const LEAST_FREEDOM: f64 = 4.0;
const MOST_ROUNDS: usize = 500;
/// Keeps the equations solvable when a term is left out or the data are exact.
const TINY: f64 = 1e-9;

type Matrix = [[f64; TERMS]; TERMS];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Term {
    Absent,
    Free,
    /// Believed to be near `mean` until the data say otherwise.
    Leaning {
        mean: f64,
        deviation: f64,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Model {
    pub terms: [Term; TERMS],
    pub centre: [f64; 3],
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Estimate {
    pub slopes: [f64; TERMS],
    pub scatter: f64,
    pub covariance: Matrix,
    freedom: f64,
}

impl Estimate {
    pub fn t90(&self) -> f64 {
        StudentsT::new(0.0, 1.0, self.freedom).map_or(f64::NAN, |law| law.inverse_cdf(0.95))
    }
}

fn dot(a: [f64; TERMS], b: [f64; TERMS]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Of a positive definite matrix, which needs no pivoting.
fn invert(mut matrix: Matrix) -> Matrix {
    for pivot in 0..TERMS {
        let scale = 1.0 / std::mem::replace(&mut matrix[pivot][pivot], 1.0);
        matrix[pivot] = matrix[pivot].map(|cell| cell * scale);
        let lead = matrix[pivot];
        for (_, row) in matrix.iter_mut().enumerate().filter(|(at, _)| *at != pivot) {
            let factor = std::mem::take(&mut row[pivot]);
            *row = from_fn(|at| row[at] - factor * lead[at]);
        }
    }
    matrix
}

/// What is known of a record's ln T: its mean, its variance, and how much it counts as a measurement.
fn expect(record: &Record, predicted: f64, scatter: f64) -> (f64, f64, f64) {
    if record.worn {
        return (record.life_min.ln(), 0.0, 1.0);
    }
    let (normal, z) = (Normal::standard(), (record.life_min.ln() - predicted) / scatter);
    let hazard = if z > 6.0 { z + 1.0 / z } else { normal.pdf(z) / normal.sf(z) };
    let weight = (hazard * (hazard - z)).clamp(0.0, 1.0);
    (predicted + scatter * hazard, scatter * scatter * (1.0 - weight), weight)
}

impl Model {
    pub fn free_terms(&self) -> usize {
        self.terms.iter().filter(|term| **term == Term::Free).count()
    }

    fn row(&self, record: &Record) -> [f64; TERMS] {
        let all = terms(self.centre, from_fn(|axis| record.at[axis].unwrap_or(self.centre[axis])));
        from_fn(|at| if self.terms[at] == Term::Absent { 0.0 } else { all[at] })
    }

    pub fn predict(&self, estimate: &Estimate, record: &Record) -> f64 {
        dot(estimate.slopes, self.row(record))
    }

    /// The inverse of the normal equations, with each row weighted.
    fn solve(&self, rows: &[[f64; TERMS]], weights: impl Iterator<Item = f64>, variance: f64) -> Matrix {
        let mut matrix = [[0.0; TERMS]; TERMS];
        for (row, weight) in rows.iter().zip(weights) {
            for (line, left) in matrix.iter_mut().zip(row) {
                *line = from_fn(|at| line[at] + weight * left * row[at]);
            }
        }
        for (at, term) in self.terms.iter().enumerate() {
            matrix[at][at] +=
                if let Term::Leaning { deviation, .. } = term { variance / deviation.powi(2) } else { TINY };
        }
        invert(matrix)
    }

    /// By expectation and maximisation. With no prior and no early pull, it is plain least squares.
    pub fn estimate(&self, records: &[Record]) -> Estimate {
        let rows: Vec<_> = records.iter().map(|record| self.row(record)).collect();
        let worn = records.iter().filter(|record| record.worn).count() as f64;
        let mut known: Vec<_> = records.iter().map(|record| (record.life_min.ln(), 0.0, 1.0)).collect();
        let (mut slopes, mut scatter, mut freedom) = ([0.0; TERMS], USUAL_SCATTER, LEAST_FREEDOM);
        for _ in 0..MOST_ROUNDS {
            let (old_slopes, old_scatter, variance) = (slopes, scatter, scatter.powi(2));
            let inverse = self.solve(&rows, std::iter::repeat(1.0), variance);
            let pull = |at: usize| match self.terms[at] {
                Term::Leaning { mean, deviation } => mean * variance / deviation.powi(2),
                _ => 0.0,
            };
            let data = || rows.iter().zip(&known);
            let sums = from_fn(|at| pull(at) + data().map(|(row, (mean, ..))| row[at] * mean).sum::<f64>());
            slopes = inverse.map(|line| dot(line, sums));

            let spent: f64 = rows.iter().map(|row| dot(inverse.map(|line| dot(line, *row)), *row)).sum();
            let padding = (LEAST_FREEDOM - (worn - spent).max(0.0)).max(0.0);
            let misses = data().map(|(row, (mean, variance, _))| (mean - dot(slopes, *row)).powi(2) + variance);
            let squares = misses.sum::<f64>() + padding * USUAL_SCATTER.powi(2);
            scatter = (squares / (records.len() as f64 - spent + padding)).sqrt().max(1e-6);
            freedom = (worn - spent).max(LEAST_FREEDOM);

            known = records.iter().zip(&rows).map(|(record, row)| expect(record, dot(slopes, *row), scatter)).collect();
            let moved: f64 = slopes.iter().zip(old_slopes).map(|(new, old)| (new - old).abs()).sum();
            if moved + (scatter - old_scatter).abs() < 1e-7 {
                break;
            }
        }
        let variance = scatter.powi(2);
        let inverse = self.solve(&rows, known.iter().map(|(.., weight)| *weight), variance);
        let is_absent = |at: usize| self.terms[at] == Term::Absent;
        let cell = |row: usize, column: usize| {
            if is_absent(row) || is_absent(column) { 0.0 } else { variance * inverse[row][column] }
        };
        Estimate { slopes, scatter, freedom, covariance: from_fn(|row| from_fn(|column| cell(row, column))) }
    }
}
