export { multiplyRows } from "./product";
