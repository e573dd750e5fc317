import { PRISMS } from '../kit/methods';
import type { Method, Passage } from '../kit/tool';

const GEBRE_2022 =
  'Gebre M. G. and Lewi E. (2022). L0-norm gravity inversion with new depth weighting function and bound constraints. Acta Geophysica 70.';
const VATANKHAH_2014 =
  'Vatankhah S., Renaut R. A. and Ardestani V. E. (2014). Regularization parameter estimation for underdetermined problems by the χ² principle with application to 2D focusing gravity inversion. Inverse Problems 30, 085002.';

const REGULARISATIONS: Partial<Record<string, Passage>> = {
  compact: [
    'Compact inversion looks for the fewest cells that fit the data, by reweighted least squares within bounds (Gebre and Lewi 2022).',
    GEBRE_2022,
  ],
  focusing: [
    'Focusing inversion starts from a smooth model and adds minimum-support steps, each damped by the chosen rule and cut back to the bounds (Vatankhah et al. 2014).',
    VATANKHAH_2014,
  ],
  smooth: [
    'Smooth inversion keeps the depth-weighted model or its derivatives small, damped by the chosen rule (Vatankhah et al. 2014).',
    VATANKHAH_2014,
  ],
};

export const JOINT_SUPPORT: Passage = [
  'Density and susceptibility are coupled by a joint minimum-support stabiliser, which counts a cell once whether it holds one of them or both, and assumes no relation between their values.',
];

export const MAGNETISED_CELLS: Passage = [
  'Each cell is magnetised uniformly, without demagnetisation, and the anomaly is the part of its field along the main field.',
];

export const meshMethod: Method<{ method: string; beta?: number }> = ({ method, beta }) => [
  REGULARISATIONS[method],
  beta === undefined
    ? ['The depth weight is fitted to the decay of the kernel (Gebre and Lewi 2022).', GEBRE_2022]
    : [
        'The depth weight is that of Li and Oldenburg (1998).',
        'Li Y. and Oldenburg D. W. (1998). 3-D inversion of gravity data. Geophysics 63, 109–119.',
      ],
  PRISMS,
];
