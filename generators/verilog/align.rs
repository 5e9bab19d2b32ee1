//! Lines up columns, which a template cannot do because it does not know how long a width is.

/// `[input|output] wire|reg [range] rest`
pub(super) struct Declaration<'a> {
    pub direction: &'a str,
    kind: &'a str,
    pub range: &'a str,
    pub rest: &'a str,
}

impl<'a> Declaration<'a> {
    pub fn parse(line: &'a str) -> Option<Self> {
        let mut rest = line.trim_start();
        let mut word_if = |wanted: fn(&str) -> bool| {
            let (word, after) = rest.split_once(' ').filter(|(word, _)| wanted(word))?;
            rest = after.trim_start();
            Some(word)
        };
        let direction = word_if(|word| matches!(word, "input" | "output")).unwrap_or_default();
        let kind = word_if(|word| matches!(word, "wire" | "reg"))?;
        let range = word_if(|word| word.starts_with('[')).unwrap_or_default();
        Some(Self { direction, kind, range, rest })
    }
}

#[derive(PartialEq, Clone, Copy)]
enum Kind {
    Port,
    Signal,
    Connection,
    Assignment,
    CaseItem,
}

struct Row<'a> {
    kind: Kind,
    indent: usize,
    cells: Vec<&'a str>,
}

impl<'a> Row<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let text = line.trim_start();
        let (kind, cells) = if let Some(found) = Declaration::parse(line) {
            let kind = if found.direction.is_empty() { Kind::Signal } else { Kind::Port };
            let (code, comment) =
                found.rest.split_at(found.rest.find("//").unwrap_or(found.rest.len()));
            (kind, vec![found.direction, found.kind, found.range, code.trim_end(), comment])
        } else if text.starts_with('.') {
            let (port, signal) = text.split_at(text.find('(')?);
            (Kind::Connection, vec![port.trim_end(), signal])
        } else if let Some((label, action)) =
            text.split_once(": ").filter(|(label, _)| is_case_label(label))
        {
            let (action, comment) = action.split_at(action.find("//").unwrap_or(action.len()));
            (Kind::CaseItem, vec![&text[..=label.len()], action.trim_end(), comment])
        } else {
            let (target, value) = text.split_at(text.find(" <= ").or_else(|| text.find(" = "))?);
            let plain = !target.trim_end().trim_start_matches("assign ").contains([' ', '(']);
            (plain.then_some(Kind::Assignment)?, vec![target.trim_end(), value.trim_start()])
        };
        Some(Self { kind, indent: line.len() - text.len(), cells })
    }
}

fn is_case_label(text: &str) -> bool {
    text == "default" || (text.starts_with(|c: char| c.is_ascii_digit()) && !text.contains(' '))
}

/// Aligns the port list, and each run of declarations, connections, assignments or case items.
pub(crate) fn align(text: &str) -> String {
    let mut lines: Vec<String> = text.lines().map(|line| line.trim_end().to_owned()).collect();
    let mut run: Vec<(usize, Row)> = Vec::new();
    for (number, line) in text.lines().enumerate() {
        let row = Row::parse(line);
        let continues = match (&row, run.last()) {
            (Some(row), Some((_, last))) => (row.kind, row.indent) == (last.kind, last.indent),
            (None, Some((_, last))) => last.kind == Kind::Port && line.trim().starts_with("//"),
            (_, None) => true,
        };
        if !continues {
            lay_out(&std::mem::take(&mut run), &mut lines);
        }
        run.extend(row.map(|row| (number, row)));
    }
    lay_out(&run, &mut lines);
    lines.join("\n") + "\n"
}

fn lay_out(run: &[(usize, Row)], lines: &mut [String]) {
    const CODE: usize = 3;
    // A long line with no comment does not push the others' comments out.
    let counts = |row: &Row, column| column != CODE || !row.cells[CODE + 1].is_empty();
    let widest = |column: usize| {
        let rows = run.iter().filter(|(_, row)| counts(row, column));
        rows.map(|(_, row)| row.cells[column].len()).max().unwrap_or(0)
    };
    let columns = run.first().map_or(0, |(_, row)| row.cells.len());
    let widths: Vec<usize> = (0..columns).map(widest).collect();
    for (number, row) in run {
        let mut line = " ".repeat(row.indent);
        for (cell, &width) in row.cells.iter().zip(&widths) {
            if width + cell.len() > 0 {
                line += &format!("{cell:width$} ");
            }
        }
        lines[*number] = line.trim_end().to_owned();
    }
}
