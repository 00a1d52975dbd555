import { type AgentFactory, tileCoding } from "@pasa/pasa";

const halves: AgentFactory = (_, { space }) => tileCoding({ space, tilings: 1, tiles: 2 });

export default halves;
