//! Markdown tables, and figures beside their goals.

use std::fmt;

#[derive(Clone, Copy)]
pub enum Goal {
    Free,
    AtMost(f64),
    AtLeast(f64),
    Under(f64),
}

impl Goal {
    /// The figure as a cell. The verdict is on the figure before rounding.
    pub fn judge(self, figure: f64, decimals: usize) -> String {
        let (sign, goal, met) = match self {
            Self::Free => return format!("{figure:.decimals$}"),
            Self::AtMost(goal) => ("≤", goal, figure <= goal),
            Self::AtLeast(goal) => ("≥", goal, figure >= goal),
            Self::Under(goal) => ("<", goal, figure < goal),
        };
        let goal = (goal * 1e3).round() / 1e3;
        format!("{figure:.decimals$} ({sign} {goal}: {})", if met { "met" } else { "**missed**" })
    }
}

pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(headings: &[&str]) -> Self {
        let headings: Vec<_> = headings.iter().map(|&heading| heading.to_owned()).collect();
        let rule = vec!["---".to_owned(); headings.len()];
        Self { rows: vec![headings, rule] }
    }

    /// Cells that are left out at the end stay empty.
    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        let (mut cells, columns) = (Vec::from_iter(cells), self.rows[0].len());
        assert!(cells.len() <= columns, "too many cells: {cells:?}");
        cells.resize(columns, String::new());
        self.rows.push(cells);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows.iter().try_for_each(|row| writeln!(f, "| {} |", row.join(" | ")))
    }
}
