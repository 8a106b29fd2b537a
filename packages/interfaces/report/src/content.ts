import type { Mesh, Point } from '@greenbound/geometry';
import type { FieldTable } from '@greenbound/io';

/** Sentences. All text in a report is shown as text, never as markup. */
export interface TextPanel {
  kind: 'text';
  title: string;
  paragraphs: readonly string[];
}

/** Rows under a heading. */
export interface TablePanel {
  kind: 'table';
  title: string;
  heading: readonly string[];
  rows: readonly (readonly (string | number)[])[];
}

/** Curves on common axes. A value that is not finite leaves a gap. */
export interface PlotPanel {
  kind: 'plot';
  title: string;
  x: { label: string; log?: boolean };
  y: { label: string; log?: boolean };
  /** One scale for both axes, for shapes. */
  equalScales?: boolean;
  series: readonly { name: string; x: readonly number[]; y: readonly number[]; style?: 'line' | 'dashed' | 'points' }[];
}

/** Curves about a centre, such as a pattern of radiation. */
export interface PolarPanel {
  kind: 'polar';
  title: string;
  /** What the radius shows. */
  label: string;
  /** The names of the directions at 0° and 90°. */
  axes?: readonly [string, string];
  /** Angles are in degrees, anticlockwise from the right. */
  series: readonly {
    name: string;
    angles: readonly number[];
    radii: readonly number[];
    style?: 'line' | 'dashed' | 'points';
  }[];
}

/** A field that may vibrate. */
export interface ViewField extends FieldTable {
  /**
   * If it is given, the field is Re((values + i · imaginary) exp(+iωt)), and the view can play a cycle of it. An empty
   * list stands for zeros, as in a mode.
   */
  imaginary?: FieldTable['values'];
}

/** Fields on a mesh, in colour, with a choice of field. */
export interface ViewPanel {
  kind: 'view';
  title: string;
  /** Curves or surfaces. Surfaces that all lie in z = 0, such as a filled section, are shown flat. */
  mesh: Mesh;
  /** States to choose among, such as load cases. A node field named `displacement` gives the deformed shape. */
  frames: readonly { name: string; nodeFields: readonly ViewField[]; elementFields?: readonly ViewField[] }[];
  /** True if the frames follow each other in time. They can then be played, and share their colours and deformation scale. */
  animated?: boolean;
  /** Points to mark. */
  markers?: readonly { name: string; point: Point }[];
  /** A body whose feature edges are drawn around the mesh, to show where that lies. */
  outline?: Mesh;
}

/** One part of a report. */
export type ReportPanel = TextPanel | TablePanel | PlotPanel | PolarPanel | ViewPanel;

/** What a report shows. */
export interface ReportContent {
  title: string;
  /** A line under the title. */
  subtitle?: string;
  /** Why the run stopped early, if it did. */
  failure?: string;
  warnings: readonly string[];
  panels: readonly ReportPanel[];
}
