export const USUAL_PORT = 4747;
