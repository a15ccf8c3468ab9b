// Longitude and latitude among a table's columns.

const WORDS = [/(^|[^a-z])(lon|lng|long)($|[^a-z])|longitude/i, /(^|[^a-z])lat($|[^a-z])|latitude/i];

/**
 * The columns that are named as a longitude, and those named as a latitude. A word inside a camel-case name counts only
 * when no name has it apart, so that `isLong` does not rival `lon`.
 */
export const findCoordinates = <Named extends { name: string }>(columns: Named[]): Named[][] =>
  WORDS.map((word) => {
    const apart = columns.filter(({ name }) => word.test(name));
    return apart.length ? apart : columns.filter(({ name }) => word.test(name.replace(/[A-Z][a-z]+/g, " $& ")));
  });

/** Three decimals are about 100 m, which tells the districts of a town apart. */
const degrees = (angle: number, sides: string): string => `${Math.abs(angle).toFixed(3)}°${sides[+(angle < 0)]}`;

export const namePlace = (longitude: number, latitude: number): string =>
  `near ${degrees(latitude, "NS")} ${degrees(longitude, "EW")}`;
