// Plain distances, to check the library's against.
const dot = (first, second) => first.reduce((sum, value, axis) => sum + value * second[axis], 0);
const radians = (degrees) => (degrees * Math.PI) / 180;

export const DISTANCES = {
  euclidean: (first, second) => Math.sqrt(first.reduce((sum, value, axis) => sum + (value - second[axis]) ** 2, 0)),
  manhattan: (first, second) => first.reduce((sum, value, axis) => sum + Math.abs(value - second[axis]), 0),
  cosine: (first, second) => Math.max(1 - dot(first, second) / Math.sqrt(dot(first, first) * dot(second, second)), 0),
  geographic(first, second) {
    const [across, up] = [0, 1].map((axis) => Math.sin(radians(first[axis] - second[axis]) / 2) ** 2);
    return (
      2 * 6371.0088 * Math.asin(Math.sqrt(up + Math.cos(radians(first[1])) * Math.cos(radians(second[1])) * across))
    );
  },
};

export const allDistances = (points, metric = "euclidean") =>
  points.map((first) => points.map((second) => DISTANCES[metric](first, second)));
