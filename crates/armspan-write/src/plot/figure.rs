//! A picture as a list of marks, in pixels from the top left corner.

pub(super) type Color = [u8; 3];
pub(super) type Point = (f32, f32);

#[derive(Default)]
pub(super) struct Figure {
    pub width: f32,
    pub height: f32,
    pub title: String,
    pub marks: Vec<Mark>,
}

pub(super) enum Mark {
    Shape(Shape),
    Text(Text),
}

pub(super) struct Shape {
    pub path: Path,
    pub color: Color,
    /// Of the inside, from 0 to 1.
    pub opacity: f32,
    /// The width of the opaque outline, or 0.
    pub outline: f32,
    /// What an SVG viewer shows under the pointer.
    pub tooltip: Option<String>,
}

pub(super) struct Text {
    pub text: String,
    /// A point on the baseline.
    pub at: Point,
    pub style: Style,
}

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub size: f32,
    pub color: Color,
    pub anchor: Anchor,
    /// Whether the text reads upwards.
    pub is_turned: bool,
}

/// Which part of a text is at its point.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Default)]
pub(super) struct Path(pub Vec<Step>);

#[derive(Clone, Copy)]
pub(super) enum Step {
    Move(Point),
    Line(Point),
    /// A cubic Bézier curve: two control points and the end.
    Curve([Point; 3]),
    Close,
}

impl Path {
    pub fn rectangle(&mut self, (left, top): Point, (right, bottom): Point) {
        self.0.push(Step::Move((left, top)));
        self.0.extend([(right, top), (right, bottom), (left, bottom)].map(Step::Line));
        self.0.push(Step::Close);
    }

    /// Goes on from `(from, y)` to `(to, y)` along half an ellipse that hangs `depth` below.
    pub fn half_ellipse(&mut self, from: f32, to: f32, y: f32, depth: f32) {
        /// The handle length with which a cubic curve best fits a quarter circle.
        const HANDLE: f32 = 0.5523;
        let (middle, across) = (from.midpoint(to), HANDLE * (to - from) / 2.0);
        let (side, bottom) = (y + HANDLE * depth, y + depth);
        self.0.push(Step::Curve([(from, side), (middle - across, bottom), (middle, bottom)]));
        self.0.push(Step::Curve([(middle + across, bottom), (to, side), (to, y)]));
    }
}

impl Figure {
    pub fn fill(&mut self, path: Path, color: Color) {
        if !path.0.is_empty() {
            let shape = Shape { path, color, opacity: 1.0, outline: 0.0, tooltip: None };
            self.marks.push(Mark::Shape(shape));
        }
    }

    pub fn rectangle(&mut self, top_left: Point, bottom_right: Point, color: Color) {
        let mut path = Path::default();
        path.rectangle(top_left, bottom_right);
        self.fill(path, color);
    }

    pub fn text(&mut self, text: impl Into<String>, at: Point, style: Style) {
        self.marks.push(Mark::Text(Text { text: text.into(), at, style }));
    }
}
