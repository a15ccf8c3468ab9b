export { tallyProfiles } from "./profiles";
