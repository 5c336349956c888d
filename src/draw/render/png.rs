//! Pixels, with the letters of a font that is part of the program, so the same on every machine.

use tiny_skia::{Color, FillRule, LineCap, LineJoin, PathBuilder, Pixmap, Stroke, Transform};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use crate::Error;
use crate::draw::ink::Ink;
use crate::draw::point::Point;
use crate::draw::scene::{Form, Lettering, Mark, Paint, Scene};
use crate::limits::PIXELS;

const FONT: &[u8] = include_bytes!("font/Arimo-subset.ttf");
/// Pixels to the unit, the finest first: 288 to the inch unless that makes too many.
const SCALES: [f64; 3] = [3.0, 2.0, 1.0];

pub(in crate::draw) fn write(scene: &Scene) -> Result<Vec<u8>, Error> {
    let sides = |scale: f64| [scene.size().x, scene.size().y].map(|side| side.ceil() * scale);
    let pixels = |scale: f64| sides(scale).iter().product::<f64>() as usize;
    let scale = SCALES.into_iter().find(|&scale| pixels(scale) <= PIXELS.most / 2).unwrap_or(1.0);
    PIXELS.check(pixels(scale), "the picture, which could still be an SVG,")?;
    let [width, height] = sides(scale).map(|side| side as u32);
    let mut canvas = Canvas {
        pixmap: Pixmap::new(width, height)
            .ok_or_else(|| Error::limit("the picture is too wide for a PNG"))?,
        transform: Transform::from_scale(scale as f32, scale as f32),
        font: Face::parse(FONT, 0).expect("the font in the program is sound"),
    };
    canvas.pixmap.fill(colour(Ink::PAPER));
    for mark in &scene.marks {
        match mark {
            Mark::Outline { form, points, paint } => canvas.outline(*form, points, *paint),
            Mark::Text { baseline, text, lettering } => canvas.text(*baseline, text, *lettering),
        }
    }
    canvas.pixmap.encode_png().map_err(|cause| Error::limit(format!("cannot make a PNG: {cause}")))
}

fn colour(ink: Ink) -> Color {
    let [_, red, green, blue] = ink.light.to_be_bytes();
    Color::from_rgba8(red, green, blue, u8::MAX)
}

fn brush(ink: Ink) -> tiny_skia::Paint<'static> {
    let mut brush = tiny_skia::Paint::default();
    brush.set_color(colour(ink));
    brush
}

struct Canvas {
    pixmap: Pixmap,
    transform: Transform,
    font: Face<'static>,
}

impl Canvas {
    fn outline(&mut self, form: Form, points: &[Point], paint: Paint) {
        let points = Vec::from_iter(points.iter().map(|p| (p.x as f32, p.y as f32)));
        let (mut path, (x, y)) = (PathBuilder::new(), points[0]);
        match (form, &points[1..]) {
            (Form::Disc(radius), _) => path.push_circle(x, y, radius as f32),
            (Form::Curve, [a, b, c]) => {
                path.move_to(x, y);
                path.cubic_to(a.0, a.1, b.0, b.1, c.0, c.1);
            }
            (_, rest) => {
                path.move_to(x, y);
                rest.iter().for_each(|&(x, y)| path.line_to(x, y));
            }
        }
        if form == Form::Polygon {
            path.close();
        }
        let Some(path) = path.finish() else { return };
        if let Some(ink) = paint.fill {
            self.pixmap.fill_path(&path, &brush(ink), FillRule::Winding, self.transform, None);
        }
        if let Some((ink, width)) = paint.stroke {
            let (width, line_cap, line_join) = (width as f32, LineCap::Round, LineJoin::Round);
            let stroke = Stroke { width, line_cap, line_join, ..Stroke::default() };
            self.pixmap.stroke_path(&path, &brush(ink), &stroke, self.transform, None);
        }
    }

    fn text(&mut self, baseline: Point, text: &str, lettering: Lettering) {
        let font = &self.font;
        let scale = lettering.size as f32 / f32::from(font.units_per_em());
        let advance =
            |glyph: GlyphId| f32::from(font.glyph_hor_advance(glyph).unwrap_or(0)) * scale;
        let glyphs =
            || text.chars().map(|character| font.glyph_index(character).unwrap_or_default());
        let mut x = baseline.x as f32
            - glyphs().map(advance).sum::<f32>() * lettering.anchor.share() as f32;
        for glyph in glyphs() {
            let mut pen = Pen(PathBuilder::new());
            font.outline_glyph(glyph, &mut pen);
            if let Some(path) = pen.0.finish() {
                let place =
                    self.transform.pre_translate(x, baseline.y as f32).pre_scale(scale, -scale);
                self.pixmap.fill_path(&path, &brush(lettering.ink), FillRule::Winding, place, None);
            }
            x += advance(glyph);
        }
    }
}

struct Pen(PathBuilder);

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
