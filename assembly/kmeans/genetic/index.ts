export { improveChild, pairingCosts } from "./children";
