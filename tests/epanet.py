"""The same networks in EPANET, through wntr."""

import wntr


def new_model():
    model = wntr.network.WaterNetworkModel()
    model.options.hydraulic.headloss = "H-W"
    model.options.hydraulic.inpfile_units = "LPS"
    model.options.hydraulic.accuracy = 1e-5
    return model


def solved(model, folder):
    """Heads by node, in m, and flows by link, in L/s."""
    simulator = wntr.sim.EpanetSimulator(model)
    results = simulator.run_sim(str(folder / "net"), convergence_error=True)
    return results.node["head"].iloc[0].to_dict(), (
        1000 * results.link["flowrate"].iloc[0]
    ).to_dict()
