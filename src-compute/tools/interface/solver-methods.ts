import { BOTT } from '../kit/methods';
import type { Passage } from '../kit/tool';

const LIU_2015 =
  'Liu H. (2015). On regularized Newton-type algorithms and a posteriori error estimates for solving ill-posed inverse problems. Dissertation, Georgia State University.';
const MEADOWS_2013 =
  'Meadows L. J. (2013). Iteratively regularized methods for inverse problems. Dissertation, Georgia State University.';

/** How each solver works, by its name. */
export const SOLVER_METHODS: Partial<Record<string, Passage>> = {
  bott: BOTT,
  'gauss-newton': [
    'The iteratively regularised Gauss-Newton method solves the linearised problem at each step, through a filter that is relaxed as the fit improves (Meadows 2013; Liu 2015).',
    MEADOWS_2013,
    LIU_2015,
  ],
  'frozen-gauss-newton': [
    'The frozen iteratively regularised Gauss-Newton method solves the linearised problem at each step, and keeps one Jacobian for as long as the steps gain (Bakushinsky and Smirnova 2020).',
    'Bakushinsky A. and Smirnova A. (2020). A study of frozen iteratively regularized Gauss–Newton algorithm for nonlinear ill-posed problems under generalized normal solvability condition. doi:10.1515/jiip-2019-0099.',
  ],
  newton: [
    'The iteratively regularised Newton method solves a damped square system at each step, with the data carried to the cells (Meadows 2013).',
    MEADOWS_2013,
  ],
  'truncated-newton': [
    'The truncated Newton method inverts, at each step, the singular values above a threshold and drops the rest (Liu 2015).',
    LIU_2015,
  ],
  gradient: [
    'The iteratively regularised gradient method goes down the gradient of the penalised misfit (Bakushinsky et al. 2005).',
    'Bakushinsky A., Smirnova A. and Skinner M. A. (2005). Iteratively regularized gradient method with a posteriori stopping rule for 2D inverse gravimetry problem. Journal of Integral Equations and Applications 17.',
  ],
  parker: [
    'Each step continues the residual downward and filters the relief (Parker 1973; Oldenburg 1974).',
    'Parker R. L. (1973). The rapid calculation of potential anomalies. Geophysical Journal International 31, 447–455.',
    'Oldenburg D. W. (1974). The inversion and interpretation of gravity anomalies. Geophysics 39, 526–536.',
  ],
};
