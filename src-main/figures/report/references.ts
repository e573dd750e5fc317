export const REFERENCES = {
  bakushinsky2005:
    'Bakushinsky A., Smirnova A. and Skinner M. A. (2005). Iteratively regularized gradient method with a posteriori stopping rule for 2D inverse gravimetry problem.',
  bakushinsky2020:
    'Bakushinsky A. and Smirnova A. (2020). A study of frozen iteratively regularized Gauss–Newton algorithm for nonlinear ill-posed problems under generalized normal solvability condition. doi:10.1515/jiip-2019-0099.',
  blakely:
    'Blakely R. J. (1995). Potential Theory in Gravity and Magnetic Applications. Cambridge University Press.',
  bott: 'Bott M. H. P. (1960). The use of rapid digital computing methods for direct gravity interpretation of sedimentary basins. Geophysical Journal of the Royal Astronomical Society 3, 63–67.',
  brocher:
    'Brocher T. M. (2005). Empirical relations between elastic wavespeeds and density in the Earth’s crust. Bulletin of the Seismological Society of America 95, 2081–2092.',
  canelas:
    'Canelas A., Laurain A. and Novotny A. A. (2014). A new reconstruction method for the inverse potential problem.',
  cui: 'Cui Y. and Wang S. (2023). Study on forward modeling and inversion of variable density interface under spherical coordinate system (in Chinese). doi:10.3969/j.issn.1001-1749.2023.03.09.',
  dampney: 'Dampney C. N. G. (1969). The equivalent source technique. Geophysics 34, 39–53.',
  fischer:
    'Fischer D. and Michel V. (2012). Sparse regularization of inverse gravimetry—case study: spatial and temporal mass variations in South America. Inverse Problems 28, 065012.',
  gebre:
    'Gebre M. G. and Lewi E. (2022). L0-norm gravity inversion with new depth weighting function and bound constraints.',
  heiskanen: 'Heiskanen W. A. and Moritz H. (1967). Physical Geodesy. W. H. Freeman.',
  liGotze:
    'Li X. and Götze H.-J. (2001). Ellipsoid, geoid, gravity, geodesy, and geophysics. Geophysics 66, 1660–1668.',
  liOldenburg:
    'Li Y. and Oldenburg D. W. (1998). 3-D inversion of gravity data. Geophysics 63, 109–119.',
  liQian:
    'Li W. and Qian J. (2022). Kantorovich-Rubinstein metric based level-set methods for inverting modulus of gravity-force data.',
  liu: 'Liu H. (2015). On regularized Newton-type algorithms and a posteriori error estimates for solving ill-posed inverse problems. Dissertation, Georgia State University.',
  longman:
    'Longman I. M. (1959). Formulas for computing the tidal accelerations due to the Moon and the Sun. Journal of Geophysical Research 64, 2351–2355.',
  meadows:
    'Meadows L. J. (2013). Iteratively regularized methods for inverse problems. Dissertation, Georgia State University.',
  nagy: 'Nagy D., Papp G. and Benedek J. (2000). The gravitational potential and its derivatives for the prism. Journal of Geodesy 74, 552–560.',
  nettleton:
    'Nettleton L. L. (1939). Determination of density for reduction of gravimeter observations. Geophysics 4, 176–183.',
  oldenburg:
    'Oldenburg D. W. (1974). The inversion and interpretation of gravity anomalies. Geophysics 39, 526–536.',
  parker:
    'Parker R. L. (1973). The rapid calculation of potential anomalies. Geophysical Journal International 31, 447–455.',
  rossi:
    'Rossi L., Lu B., Reguzzoni M., Sampietro D., Fadel I. and van der Meijde M. (2022). Global Moho gravity inversion from GOCE data: updates and convergence assessment of the GEMMA model algorithm. Remote Sensing 14, 5646.',
  smith:
    'Smith W. H. F. and Wessel P. (1990). Gridding with continuous curvature splines in tension. Geophysics 55, 293–305.',
  spector:
    'Spector A. and Grant F. S. (1970). Statistical models for interpreting aeromagnetic data. Geophysics 35, 293–302.',
  talwani:
    'Talwani M., Worzel J. L. and Landisman M. (1959). Rapid gravity computations for two-dimensional bodies with application to the Mendocino submarine fracture zone. Journal of Geophysical Research 64, 49–59.',
  uieda:
    'Uieda L. and Barbosa V. C. F. (2017). Fast nonlinear gravity inversion in spherical coordinates with application to the South American Moho. Geophysical Journal International 208, 162–176. doi:10.1093/gji/ggw390.',
  vatankhah:
    'Vatankhah S., Renaut R. A. and Ardestani V. E. (2014). Regularization parameter estimation for underdetermined problems by the χ² principle with application to 2D focusing gravity inversion.',
  wahr: 'Wahr J., Molenaar M. and Bryan F. (1998). Time variability of the Earth’s gravity field: hydrological and oceanic effects and their possible detection using GRACE. Journal of Geophysical Research 103, 30205–30229.',
};
