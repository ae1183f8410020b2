//! Draws lines, dots and bars as SVG. plotters escapes the text.

use plotters::coord::Shift;
use plotters::prelude::*;

use super::axis::{Axis, Scale, shortened};
use super::page::Markup;

/// Okabe and Ito's colours, which stay distinct to colour-blind readers.
pub const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
/// For bounds and ideals.
pub const GREY: RGBColor = RGBColor(150, 158, 170);
const GRID: RGBColor = RGBColor(232, 235, 240);
const INK: RGBColor = RGBColor(60, 70, 85);
pub const SIZE: (u32, u32) = (640, 360);

#[derive(Clone, Copy)]
pub enum Mark {
    Line,
    Dashes,
    Dots,
    /// From `left` to `right` of each point.
    Bars {
        left: f64,
        right: f64,
    },
}

struct Series {
    /// The legend shows each name once, and no empty one.
    name: String,
    colour: RGBColor,
    mark: Mark,
    points: Vec<(f64, f64)>,
}

/// Each axis is a title and a scale.
pub struct Plot<'a> {
    x: (&'a str, Scale),
    y: (&'a str, Scale),
    series: Vec<Series>,
}

impl<'a> Plot<'a> {
    pub fn new(x: (&'a str, Scale), y: (&'a str, Scale)) -> Self {
        Self {
            x,
            y,
            series: Vec::new(),
        }
    }

    /// Adds those of `points` that the scales can show.
    pub fn add(
        &mut self,
        name: &str,
        colour: RGBColor,
        mark: Mark,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) {
        let fits = |scale: &Scale, value: f64| {
            value.abs() < 1e100 && (value > 1e-100 || !matches!(scale, Scale::Log))
        };
        let points: Vec<_> = points
            .into_iter()
            .filter(|&(x, y)| fits(&self.x.1, x) && fits(&self.y.1, y))
            .collect();
        if !points.is_empty() {
            self.series.push(Series {
                name: shortened(name, 70),
                colour,
                mark,
                points,
            });
        }
    }

    /// `None` if there is nothing to show.
    pub fn svg(&self) -> anyhow::Result<Option<Markup>> {
        let mut svg = String::new();
        if !self.series.is_empty() {
            self.draw(&SVGBackend::with_string(&mut svg, SIZE).into_drawing_area())?;
        }
        Ok((!svg.is_empty()).then_some(Markup(svg)))
    }

    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> anyhow::Result<()> {
        area.fill(&WHITE)?;
        let legend_height = self.draw_legend(area)?;
        let points = || self.series.iter().flat_map(|series| &series.points);
        let x_axis = Axis::fit(&self.x.1, points().map(|point| point.0));
        let y_axis = Axis::fit(&self.y.1, points().map(|point| point.1));
        let mut chart = ChartBuilder::on(area)
            .margin_top(legend_height + 10)
            .margin_right(16)
            .margin_left(4)
            .x_label_area_size(48)
            .y_label_area_size(78)
            .build_cartesian_2d(x_axis, y_axis)?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(self.x.0)
            .y_desc(self.y.0)
            .label_style(font())
            .axis_desc_style(font());
        mesh.axis_style(GREY)
            .bold_line_style(GRID)
            .light_line_style(TRANSPARENT)
            .draw()?;

        for Series {
            colour,
            mark,
            points,
            ..
        } in &self.series
        {
            let (stroke, each) = (colour.stroke_width(2), points.iter().copied());
            match *mark {
                Mark::Line if points.len() > 1 => chart.draw_series(LineSeries::new(each, stroke)),
                Mark::Dashes => chart.draw_series(DashedLineSeries::new(each, 7, 5, stroke)),
                Mark::Line | Mark::Dots => {
                    chart.draw_series(each.map(|at| Circle::new(at, 4, colour.mix(0.6).filled())))
                }
                Mark::Bars { left, right } => chart.draw_series(each.map(|(x, y)| {
                    Rectangle::new([(x + left, y), (x + right, 0.0)], colour.filled())
                })),
            }?;
        }
        Ok(area.present()?)
    }

    /// Sets the legend above the plot, where it hides no data, and returns its height.
    fn draw_legend(&self, area: &DrawingArea<SVGBackend, Shift>) -> anyhow::Result<i32> {
        const LEFT: i32 = 82;
        const ROW: i32 = 20;
        let (mut x, mut y, mut shown) = (LEFT, 6, vec![""]);
        for series in &self.series {
            if shown.contains(&series.name.as_str()) {
                continue;
            }
            shown.push(&series.name);
            let width = 36 + 7 * series.name.chars().count() as i32;
            if x > LEFT && x + width > SIZE.0 as i32 {
                (x, y) = (LEFT, y + ROW);
            }
            area.draw(&Rectangle::new(
                [(x, y), (x + 12, y + 12)],
                series.colour.filled(),
            ))?;
            area.draw_text(&series.name, &font(), (x + 18, y + 1))?;
            x += width;
        }
        Ok(if shown.len() > 1 { y + ROW } else { 0 })
    }
}

fn font() -> TextStyle<'static> {
    ("sans-serif", 17).into_font().color(&INK)
}
