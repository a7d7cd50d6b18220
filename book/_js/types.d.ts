// The shapes that Python and these scripts share. See epilib/viz/_controls.py and _layout.py.
type Vec = Float64Array;
type Numbers = ArrayLike<number> & Iterable<number>;
type State = Record<string, any>;
type Values = Record<string, any>;
type Span = [number, number];
/** Takes the share of a long computation that is done, from 0 to 1. */
type Progress = (share: number) => void;

interface Decomposition { modes: Vec[]; residual: Vec }
interface Rule { stop: "pyemd" | "sd" | "fixed" | "rilling"; max_sifts?: number; plateau?: "even" | "up" }
interface Signal { x: Vec; fs: number; name: string; colour: string; unit: string }
/** No two signals have the same key. */
interface Source extends Signal { key: string; letter: string; number: number; shared: any }

interface Control {
  name: string; label: string; start: any; when: [string, any[]] | null;
  kind: "list" | "stops" | "range";
  values: any[]; texts: string[];
  low: number; high: number; log: boolean; play: boolean; whole: boolean;
}
type Coordinate = string | number | null;
interface Axis {
  label: string; low: Coordinate; high: Coordinate; zoom: boolean;
  scale: "linear" | "log" | "asinh"; ticks: Record<string, string> | null;
}
interface Mark {
  kind: "line" | "dots" | "band" | "area" | "boxes" | "lanes" | "image" | "counts";
  x: Coordinate; y: Coordinate; x2: Coordinate; y2: Coordinate;
  colour: string; label: string; size: number; opacity: number; dashed: boolean;
  shape: "circle" | "square" | "triangle" | "ring" | "tick";
  same_scale: boolean; picks: Record<string, string> | null;
}
interface Panel { x: Axis; y: Axis; marks: Mark[]; title: string; height: number; square: boolean }
interface Spec {
  name: string; alt: string; note: string; credit: string; simulated: boolean;
  controls: Control[]; layout: Panel[][];
  /** The function that computes a live explorer, or null if its states are stored. */
  twin: string | null;
  shared: any; start: Values | null;
  /** Each colour on a light and on a dark page. */
  paints: Record<string, [string, string]>;
}

/** A channel of a reader's file. The rate is null if the file gives none. */
interface Channel {
  name: string; unit: string; fs: number | null; length: number;
  read(first: number, count: number): Promise<Vec>;
}

declare var MathJax: any;
/** The twin of a live explorer's function in Python. */
type Twin = (source: Source, state: State, progress: Progress) => Values;
