/** The passages and works that several tools' methods share. */
import type { Passage } from './tool';

export const BLAKELY_1995 =
  'Blakely R. J. (1995). Potential Theory in Gravity and Magnetic Applications. Cambridge University Press.';
export const CANELAS_2014 =
  'Canelas A., Laurain A. and Novotny A. A. (2014). A new reconstruction method for the inverse potential problem. Journal of Computational Physics 268.';
export const CUI_2023 =
  'Cui Y. and Wang S. (2023). Study on forward modeling and inversion of variable density interface under spherical coordinate system (in Chinese). doi:10.3969/j.issn.1001-1749.2023.03.09.';
export const HEISKANEN_1967 =
  'Heiskanen W. A. and Moritz H. (1967). Physical Geodesy. W. H. Freeman.';
export const NAGY_2000 =
  'Nagy D., Papp G. and Benedek J. (2000). The gravitational potential and its derivatives for the prism. Journal of Geodesy 74, 552–560.';

export const BOTT: Passage = [
  'Each step moves each cell by the thickness of the flat plate that would give its residual (Bott 1960), with the contrast at the cell’s present depth (Cui and Wang 2023).',
  'Bott M. H. P. (1960). The use of rapid digital computing methods for direct gravity interpretation of sedimentary basins. Geophysical Journal of the Royal Astronomical Society 3, 63–67.',
  CUI_2023,
];
export const CELLS: Passage = [
  'The field is that of tesseroids for geographic data (Cui and Wang 2023), and of prisms otherwise (Nagy et al. 2000).',
  CUI_2023,
  NAGY_2000,
];
export const HARMONICS: Passage = [
  'The harmonics are fully normalised, and the functionals are those of physical geodesy (Heiskanen and Moritz 1967).',
  HEISKANEN_1967,
];
export const POLYGONS: Passage = [
  'Each body is a polygon of one density contrast, whose attraction is summed over its edges (Talwani et al. 1959).',
  'Talwani M., Worzel J. L. and Landisman M. (1959). Rapid gravity computations for two-dimensional bodies with application to the Mendocino submarine fracture zone. Journal of Geophysical Research 64, 49–59.',
];
export const PRISMS: Passage = [
  'Each cell is a prism of one density (Nagy et al. 2000).',
  NAGY_2000,
];
export const PURSUIT: Passage = [
  'Regularised functional matching pursuit (Fischer and Michel 2012) adds, at each step, the one function that most lowers the misfit and a penalty on the density. It recovers the harmonic part of the density only.',
  'Fischer D. and Michel V. (2012). Sparse regularization of inverse gravimetry—case study: spatial and temporal mass variations in South America. Inverse Problems 28, 065012.',
];
export const SPECTRAL: Passage = [
  'The transform is made in the wavenumber domain (Blakely 1995).',
  BLAKELY_1995,
];
