export { type LayoutOptions, layout, type RowLayout } from "./layout.js";
export { type PlotOptions, type Plottable, plot } from "./plot.js";
