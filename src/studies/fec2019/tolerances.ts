/** A level at 1e-4 from the paper's 1e5 symbols has a σ of about 0.1 dB. */
export const PAPR_TOLERANCE = 0.3;
/** The paper reads its SNRs off plotted curves. */
export const SNR_TOLERANCE = 0.15;
/** Each printed Λ is that of one random symbol, so it may lie this many of one symbol's σ from the mean. */
export const LAMBDA_SIGMAS = 3;
/** How far interpolation between SNRs 0.5 dB apart can move a crossing from its closed form. */
export const GRID_DB = 0.02;
