//! The results of one race, printed as Markdown.

use std::fmt;
use std::time::Duration;

use crate::measure::{Role, Work};

/// It has at least one row.
pub struct Table {
    pub title: String,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub name: String,
    pub role: Role,
    pub work: Work,
    pub time: Duration,
}

impl Table {
    /// A row's time as a multiple of the first row's.
    pub fn ratio(&self, row: &Row) -> f64 {
        row.time.div_duration_f64(self.rows[0].time)
    }

    fn with_role(&self, role: Role) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(move |row| row.role == role)
    }
}

impl Row {
    pub fn rate(&self) -> String {
        let millions_a_second = |count: usize| count as f64 / 1e6 / self.time.as_secs_f64();
        match self.work {
            Work::Bytes(bytes) => format!("{:.0} MB/s", millions_a_second(bytes)),
            Work::Tokens(tokens) if millions_a_second(tokens) >= 0.01 => {
                format!("{:.2} M tokens/s", millions_a_second(tokens))
            }
            Work::Tokens(_) | Work::Unrated => String::new(),
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = self.rows.iter().map(|row| row.name.len()).max().unwrap_or(0);
        writeln!(f, "{}\n", self.title)?;
        writeln!(f, "| {:width$} | {:>9} | {:>17} | {:>7} |", "", "time", "rate", "ratio")?;
        writeln!(f, "|-{:-<width$}-|-{:-<9}:|-{:-<17}:|-{:-<7}:|", "", "", "", "")?;
        for row in &self.rows {
            writeln!(
                f,
                "| {:width$} | {:>9.2?} | {:>17} | {:>7.2} |",
                row.name,
                row.time,
                row.rate(),
                self.ratio(row)
            )?;
        }
        if let Some(peer) = self.with_role(Role::Peer).min_by_key(|row| row.time) {
            for (index, row) in self.with_role(Role::Ours).enumerate() {
                let (gap, speed) = (if index == 0 { "\n" } else { "" }, peer.time.div_duration_f64(row.time));
                writeln!(f, "{gap}- {}: {speed:.2} times as fast as the fastest peer ({})", row.name, peer.name)?;
            }
        }
        Ok(())
    }
}
