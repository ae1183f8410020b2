//! The HTML around the plots. Every text that passes through here is escaped.

use std::fmt::Display;

use super::plot::Plot;

/// A phone has room for this many columns of a table.
const MAX_PHONE_COLUMNS: usize = 3;

/// How every page starts, in every release, so that `report` knows which files it may replace.
pub const OPENING: &str = "<!DOCTYPE html>\n<!-- Written by fewhops report. -->\n";

/// A headline figure: its name, its value and a remark.
pub type Fact = (&'static str, String, String);

/// Markup that this crate made, as opposed to text.
#[derive(Default)]
pub struct Markup(pub String);

impl Markup {
    pub fn then(self, next: Self) -> Self {
        Self(self.0 + &next.0)
    }
}

pub struct Page(String);

impl Page {
    pub fn new(title: &str, remarks: &[String], facts: &[Fact]) -> Self {
        let (title, style) = (escape(title), include_str!("style.css"));
        let remarks = elements("p", remarks);
        let fact = |(name, value, remark): &Fact| {
            format!(
                "<div><dt>{name}</dt><dd>{}<small>{}</small></dd></div>\n",
                escape(value),
                escape(remark)
            )
        };
        let facts: String = facts.iter().map(fact).collect();
        Self(format!(
            r#"{OPENING}<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{style}</style>
</head>
<body><main>
<h1>{title}</h1>
{remarks}
<dl>{facts}</dl>
<article>
"#
        ))
    }

    /// Adds a card with the plot, unless that has nothing to show.
    pub fn plot(&mut self, title: &str, caption: &str, plot: &Plot) -> anyhow::Result<()> {
        if let Some(svg) = plot.svg()? {
            self.card(title, caption, Markup(svg));
        }
        Ok(())
    }

    /// Adds a card of one column, of which the page has up to three.
    pub fn card(&mut self, title: &str, caption: &str, content: Markup) {
        self.section("<section>", title, caption, content);
    }

    pub fn double_card(&mut self, title: &str, caption: &str, content: Markup) {
        self.section(r#"<section class="double">"#, title, caption, content);
    }

    /// Adds a card of the page's whole width.
    pub fn wide_card(&mut self, title: &str, caption: &str, content: Markup) {
        self.section(r#"<section class="wide">"#, title, caption, content);
    }

    fn section(&mut self, tag: &str, title: &str, caption: &str, Markup(content): Markup) {
        self.0 += &format!(
            "{tag}<h2>{}</h2><p>{}</p>\n{content}</section>\n",
            escape(title),
            escape(caption)
        );
    }

    pub fn finish(self) -> String {
        self.0 + "</article>\n</main></body>\n</html>\n"
    }
}

/// The first `words` columns hold words, which may wrap, and the others figures.
pub fn table(header: &[&str], words: usize, rows: impl Iterator<Item = Vec<String>>) -> Markup {
    let class = |column: usize| {
        if column < words {
            r#" class="words""#
        } else {
            ""
        }
    };
    let has_many = header.len() > MAX_PHONE_COLUMNS;
    let mut html = format!(
        r#"<div class="table{}"><table><thead><tr>"#,
        if has_many { " many" } else { "" }
    );
    for (column, name) in header.iter().enumerate() {
        html += &format!("<th{}>{}</th>", class(column), escape(name));
    }
    html += "</tr></thead><tbody>\n";
    for row in rows {
        html += "<tr>";
        for (column, (name, text)) in header.iter().zip(&row).enumerate() {
            html += &format!(
                r#"<td{} data-name="{}">{}</td>"#,
                class(column),
                escape(name),
                escape(text)
            );
        }
        html += "</tr>\n";
    }
    Markup(html + "</tbody></table></div>")
}

/// Shows only `summary` until the reader opens it.
pub fn folded(summary: &str, Markup(content): Markup) -> Markup {
    let summary = escape(summary);
    Markup(format!(
        "<details><summary>{summary}</summary>{content}</details>"
    ))
}

pub fn preformatted(blocks: &[&str]) -> Markup {
    Markup(elements("pre", blocks))
}

/// Six decimals, or a dash for a figure that is not known.
pub fn decimal(value: Option<f64>) -> String {
    or_dash(value.map(|value| format!("{value:.6}")))
}

/// Every figure that may be an estimate is shown through this.
pub fn marked(figure: impl Display, is_estimate: bool) -> String {
    let mark = if is_estimate { "≈ " } else { "" };
    format!("{mark}{figure}")
}

pub fn or_dash(value: Option<impl ToString>) -> String {
    value.map_or("–".to_owned(), |value| value.to_string())
}

fn elements(tag: &str, texts: &[impl AsRef<str>]) -> String {
    texts
        .iter()
        .map(|text| format!("<{tag}>{}</{tag}>", escape(text.as_ref())))
        .collect()
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
