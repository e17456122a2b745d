// Saved on Windows.
export const word = "café €";