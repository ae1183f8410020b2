//! Draws lines, dots and bars as SVG. plotters escapes the text.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::axis::{Axis, Scale, shortened};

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
/// Little more than a phone has, so that the text stays legible there.
pub const WIDTH: u32 = 400;
/// Without the legend.
const HEIGHT: u32 = 270;

/// About the mean width of a character, in pixels.
const CHARACTER: i32 = 7;
const LEGEND_ROW: i32 = 20;
const SAMPLE_WIDTH: i32 = 20;
/// The characters of a name that fit in one row of the legend.
const NAME_ROOM: usize = 50;
/// The share of the space between two places that their bars fill.
const BAR_ROOM: f64 = 0.8;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Pixel = (i32, i32);

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    Dashes,
    Dots,
    /// Hollow dots, for estimates.
    Rings,
    /// Number `slot` of `slots` bars that stand side by side at each place.
    Bars {
        slot: usize,
        slots: usize,
    },
}

struct Series {
    /// The legend shows each name once, with the marks of all its series, and no empty one.
    name: String,
    colour: RGBColor,
    mark: Mark,
    points: Vec<(f64, f64)>,
}

impl Series {
    /// Both the plot and its legend are drawn by this, so they cannot differ. A bar is given by two corners.
    fn draw(&self, area: &Area, pixels: &[Pixel]) -> anyhow::Result<()> {
        let stroke = self.colour.stroke_width(2);
        let fill = self.colour.filled();
        let dots = |style| {
            let mut dots = pixels.iter().map(|&at| Circle::new(at, 3, style));
            dots.try_for_each(|dot| area.draw(&dot))
        };
        match self.mark {
            Mark::Line => area.draw(&PathElement::new(pixels, stroke)),
            Mark::Dashes => area.draw(&DashedPathElement::new(pixels.to_vec(), 7, 5, stroke)),
            Mark::Dots => dots(fill),
            Mark::Rings => dots(self.colour.stroke_width(1)),
            Mark::Bars { .. } => pixels
                .chunks(2)
                .try_for_each(|corners| area.draw(&Rectangle::new([corners[0], corners[1]], fill))),
        }?;
        Ok(())
    }

    /// The points as `draw` takes them.
    fn outline(&self) -> Vec<(f64, f64)> {
        let Mark::Bars { slot, slots } = self.mark else {
            return self.points.clone();
        };
        let width = BAR_ROOM / slots as f64;
        let left = slot as f64 * width - BAR_ROOM / 2.0;
        let corners = |&(x, y): &(f64, f64)| [(x + left, y), (x + left + 0.9 * width, 0.0)];
        self.points.iter().flat_map(corners).collect()
    }

    /// What `draw` takes for the legend.
    fn sample(&self, (x, y): Pixel) -> Vec<Pixel> {
        match self.mark {
            Mark::Line | Mark::Dashes => vec![(x, y + 6), (x + SAMPLE_WIDTH, y + 6)],
            Mark::Dots | Mark::Rings => vec![(x + SAMPLE_WIDTH / 2, y + 6)],
            Mark::Bars { .. } => vec![(x + SAMPLE_WIDTH - 12, y), (x + SAMPLE_WIDTH, y + 12)],
        }
    }
}

/// Each axis is a title and a scale.
pub struct Plot {
    x: (String, Scale),
    y: (String, Scale),
    series: Vec<Series>,
}

impl Plot {
    pub fn new(x: (&str, Scale), y: (&str, Scale)) -> Self {
        Self {
            x: (x.0.to_owned(), x.1),
            y: (y.0.to_owned(), y.1),
            series: Vec::new(),
        }
    }

    /// Adds those of `points` that the scales can show. A name keeps the colour that it first had.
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
        let mut points: Vec<_> = points
            .into_iter()
            .filter(|&(x, y)| fits(&self.x.1, x) && fits(&self.y.1, y))
            .collect();
        points.dedup();
        let mark = match (mark, points.len()) {
            (_, 0) => return,
            (Mark::Line | Mark::Dashes, 1) => Mark::Dots,
            _ => mark,
        };
        let namesake = self.named(name).next().filter(|_| !name.is_empty());
        let colour = namesake.map_or(colour, |series| series.colour);
        self.series.push(Series {
            name: name.to_owned(),
            colour,
            mark,
            points,
        });
    }

    fn named(&self, name: &str) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(move |series| series.name == name)
    }

    /// `None` if there is nothing to show.
    pub fn svg(&self) -> anyhow::Result<Option<String>> {
        if self.series.is_empty() {
            return Ok(None);
        }
        let legend = self.legend();
        let legend_height = legend.last().map_or(0, |(_, (_, y))| y + LEGEND_ROW);
        let mut svg = String::new();
        {
            let size = (WIDTH, HEIGHT + legend_height as u32);
            let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            area.fill(&WHITE)?;
            for (name, place) in legend {
                self.draw_entry(&area, name, place)?;
            }
            self.draw_chart(&area, legend_height)?;
            area.present()?;
        }
        Ok(Some(svg))
    }

    /// Each name with its place, in rows above the plot, where they hide no data.
    fn legend(&self) -> Vec<(&str, Pixel)> {
        let mut entries: Vec<(&str, Pixel)> = Vec::new();
        let mut x = 0;
        let mut y = 4;
        for Series { name, .. } in &self.series {
            if name.is_empty() || entries.iter().any(|(shown, _)| shown == name) {
                continue;
            }
            // Round letters are wider than the average.
            let width = SAMPLE_WIDTH + (CHARACTER + 1) * (name.chars().count() as i32 + 2);
            if x > 0 && x + width > WIDTH as i32 {
                x = 0;
                y += LEGEND_ROW;
            }
            entries.push((name, (x, y)));
            x += width;
        }
        entries
    }

    fn draw_entry(&self, area: &Area, name: &str, (x, y): Pixel) -> anyhow::Result<()> {
        let mut marks = Vec::new();
        for series in self.named(name) {
            if !marks.contains(&series.mark) {
                marks.push(series.mark);
                series.draw(area, &series.sample((x, y)))?;
            }
        }
        let label = shortened(name, NAME_ROOM);
        Ok(area.draw_text(&label, &font(), (x + SAMPLE_WIDTH + 5, y + 1))?)
    }

    fn draw_chart(&self, area: &Area, top: i32) -> anyhow::Result<()> {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let x_axis = Axis::fit(&self.x.1, points().map(|point| point.0)).side_by_side();
        let y_axis = Axis::fit(&self.y.1, points().map(|point| point.1));
        let y_labels = (CHARACTER + 1) * y_axis.widest_label() as i32;
        let mut chart = ChartBuilder::on(area)
            .margin_top(top + 8)
            .margin_right(16)
            .margin_left(2)
            .margin_bottom(4)
            .x_label_area_size(42)
            .y_label_area_size(y_labels + 28)
            .build_cartesian_2d(x_axis, y_axis)?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(&self.x.0)
            .y_desc(&self.y.0)
            .label_style(font())
            .axis_desc_style(font());
        mesh.axis_style(GREY)
            .bold_line_style(GRID)
            .light_line_style(TRANSPARENT)
            .draw()?;
        for series in &self.series {
            let outline = series.outline();
            let pixels: Vec<Pixel> = outline.iter().map(|at| chart.backend_coord(at)).collect();
            series.draw(area, &pixels)?;
        }
        Ok(())
    }
}

fn font() -> TextStyle<'static> {
    ("sans-serif", 17).into_font().color(&INK)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_returns_keeps_the_colour_of_its_legend() {
        let mut plot = Plot::new(("x", Scale::Linear), ("y", Scale::Linear));
        for (name, colour) in ["anneal", "descent", "anneal"].into_iter().zip(COLOURS) {
            plot.add(name, colour, Mark::Line, [(0.0, 0.0), (1.0, 1.0)]);
        }
        let svg = plot.svg().unwrap().unwrap();
        let uses = |RGBColor(red, green, blue)| {
            let colour = format!("#{red:02X}{green:02X}{blue:02X}");
            svg.matches(&colour).count()
        };
        // Each count includes the legend's sample.
        assert_eq!([0, 1, 2].map(|index| uses(COLOURS[index])), [3, 2, 0]);
    }
}
