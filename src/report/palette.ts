/** One colour for each entry of a report, chosen to stay apart for readers who confuse red and green. */
export const SERIES_COLOURS = {
  light: ['#1764ab', '#c4510a', '#11805f', '#9a4a9c', '#8a6d00', '#566170'],
  dark: ['#66b2f5', '#f5a35c', '#4fcfa5', '#dc9ade', '#e0cb55', '#b4bec9'],
};
