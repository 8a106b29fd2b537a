import type { Point, Selection } from '@greenbound/geometry';
import type { Complex } from '@greenbound/numerics';
import type { Components, Condition, Material, RegionInput, StaticProblem } from '@greenbound/statics';
import type { PoreCondition, PoreMaterial, PoreSource } from '../soil/unsaturated/keys.ts';

/** A real function of a surface point, of the unit normal out of the material there, and of the angular frequency. */
export type RealAmplitude = number | ((point: Point, normal: Point, omega: number) => number);

/** The amplitude A of a quantity Re(A exp(+iωt)): real, `[re, im]`, or a function that gives either. */
export type Amplitude =
  | readonly [re: RealAmplitude, im: RealAmplitude]
  | number
  | ((point: Point, normal: Point, omega: number) => number | Complex);

/** At the frequency ω, moduli are multiplied by 1 + i (lossFactor + ω · stiffness), and inertia by 1 − i · mass/ω. */
export interface Damping {
  /** Hysteretic damping η, which is twice the damping ratio at any frequency. */
  lossFactor?: number;
  /** Rayleigh's α, in 1/time. */
  mass?: number;
  /** Rayleigh's β, in time. */
  stiffness?: number;
}

/** A solid, as in statics, with its density `rho`; or a fluid, with `rho` and the speed of sound `c`. */
export interface DynamicMaterial extends Material, PoreMaterial {
  c?: number;
  damping?: Damping;
}

/** What is known on some faces. A solid's other faces are free of traction, and a fluid's are rigid. */
export interface DynamicCondition extends PoreCondition<Amplitude> {
  at: Selection;
  displacement?: Components<Amplitude>;
  normalDisplacement?: Amplitude;
  displacementAlong?: { direction: readonly number[]; value?: Amplitude };
  traction?: Components<Amplitude>;
  /** On a solid, a load. In a fluid, the sound pressure: 0 is a free surface or an open end. */
  pressure?: Amplitude;
  spring?: Condition['spring'];
  /** Traction for each unit of velocity, in the form of `spring`. Normal ρc_P and shear ρc_S absorb waves. */
  dashpot?: Condition['spring'];
  electricPotential?: Amplitude;
  normalElectricDisplacement?: Amplitude;
  /** True joins the faces into one conductor on open circuit, whose potential is to be found. */
  floatingElectrode?: boolean;
  /** The whole charge on the faces: of a floating electrode, or else spread evenly. */
  charge?: number;
  magneticPotential?: Amplitude;
  normalInduction?: Amplitude;
  /** The velocity of a fluid's wall along the normal out of the fluid, so a wall that advances on it has a negative one. */
  normalVelocity?: Amplitude;
  /** The velocity of a fluid's wall, of which only the normal part counts. */
  velocity?: Components<Amplitude>;
  /** The pressure for each unit of the fluid's velocity into a wall. ρc absorbs a wave that meets it squarely. */
  impedance?: Amplitude;
}

/** A plane wave in the exterior region, as it would be with no boundary. */
export interface PlaneWave {
  /** In a solid, which wave it is. */
  wave?: 'P' | 'S';
  /** The way that it travels. */
  direction: readonly number[];
  /** The way that an S wave moves a 3D solid. In a plane, the default is the direction turned a quarter anticlockwise. */
  polarization?: readonly number[];
  /** Its displacement, or pressure, at `origin`. Default 1. */
  amplitude?: Amplitude;
  /** Default: the origin of coordinates. */
  origin?: Point;
}

/** What waves travel in. */
export type DynamicPhysics =
  'elasticity' | 'acoustics' | 'piezoelectric' | 'magneto-electro-elastic' | 'unsaturated-waves';

/** A body with inertia, and what drives it. Its keys are those of the model file; most are as in statics. */
export interface DynamicProblem
  extends Pick<StaticProblem, 'mesh' | 'symmetry' | 'probes' | 'elements' | 'quadrature' | 'solver'> {
  /** Default `elasticity`. */
  physics?: DynamicPhysics;
  /** What a solid's 2D mesh stands for. */
  plane?: 'strain' | 'stress' | 'antiplane' | 'generalized';
  materials: Readonly<Record<string, DynamicMaterial>>;
  regions?: readonly Pick<RegionInput, 'material' | 'boundary' | 'exterior'>[];
  conditions?: readonly DynamicCondition[];
  /** In a fluid, `volumeVelocity` is the volume that a point source gives out in each unit of time. */
  pointLoads?: readonly (PoreSource<Amplitude> & {
    point: Point;
    force?: Components<Amplitude>;
    charge?: Amplitude;
    volumeVelocity?: Amplitude;
  })[];
  lineLoads?: readonly {
    from?: Point;
    to?: Point;
    between?: readonly [string, string];
    force?: Components<Amplitude>;
    charge?: Amplitude;
    volumeVelocity?: Amplitude;
  }[];
  /** Waves that arrive from far away. Results are total fields. */
  incident?: readonly PlaneWave[];
  /** Directions in which to find the pattern of the scattered and radiated waves. */
  farField?: readonly (readonly number[])[];
  /** Points at which to find the field along with that on the surface. Unlike probes, they may miss the material. */
  fieldPoints?: readonly Point[];
}

/** One frequency, a list, or `points` of them from one to another, spaced evenly or in even ratios. */
export type Frequencies =
  number | readonly number[] | { from: number; to: number; points: number; spacing?: 'linear' | 'log' };

/** A steady vibration at each of some frequencies. */
export interface HarmonicProblem extends DynamicProblem {
  /** Default `isoparametric`. `multipole-acoustics` is the fast multipole method, for sound in a plane. */
  method?: 'isoparametric' | 'multipole-acoustics';
  analysis: {
    type?: 'harmonic';
    /** In radians for each unit of time. Give this or `frequency`. */
    omega?: Frequencies;
    /** In cycles for each unit of time. */
    frequency?: Frequencies;
    /** At how many of the frequencies, evenly spread, to keep the fields on the surface and at `fieldPoints`. Default 8. */
    fields?: number;
  };
}
