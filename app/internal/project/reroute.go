package project

import (
	"context"

	"greenup/app/internal/intake"
	"greenup/app/internal/settings"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// reroute solves with a choice of road tree, if the forest has one.
func (p *Project) reroute(ctx context.Context, o optimize.Options) (*Plan, error) {
	routes, err := p.Routes(ctx)
	if err != nil {
		return nil, err
	}
	if routes == nil {
		return p.SolveOnTree(ctx, o)
	}
	chosen := p
	result, err := optimize.Reroute(ctx, p.Problem, p.network(routes), o, func(tree []int) (*estate.Problem, error) {
		// A solve that is stopped still hands in its best tree.
		if chosen, err = p.withTree(context.WithoutCancel(ctx), routes, tree); err != nil {
			return nil, err
		}
		return chosen.Problem, nil
	})
	if err != nil {
		return nil, err
	}
	if result.Tree == nil {
		chosen = p
	}
	return chosen.found(result.EstateResult), nil
}

// network prices the routes under the project's settings.
func (p *Project) network(routes *intake.Routes) *estate.Network {
	n, haul := &estate.Network{BlockNode: routes.BlockNode, Tree: routes.Tree}, p.Settings.Number(settings.HaulCost)
	for _, s := range routes.Stretches {
		upkeep, km := yearly(s.Upkeep, s.Metres, p.Settings), s.Metres/p.Units.Long()
		n.Stretches = append(n.Stretches, estate.Stretch{A: s.A, B: s.B, Cost: s.Cost, Upkeep: upkeep, Haul: haul * km})
	}
	return n
}

func (p *Project) withTree(ctx context.Context, routes *intake.Routes, tree []int) (*Project, error) {
	forest, err := p.WithTree(ctx, routes, tree)
	if err != nil {
		return nil, err
	}
	return Pose(forest, p.Settings.WithList(settings.RoadTree, forest.Settings.List(settings.RoadTree)), p.Locks)
}

// ChoosesTree reports whether the road tree is, or is to be, the choice of a search.
func (p *Project) ChoosesTree() bool {
	return p.Roads.Rerouted || p.Settings.On(settings.Reroute) && len(p.Roads.Legs) > 0
}

// warnOfNoChoice is silent about an export that was made under --reroute, as that keeps none of the other proposed
// routes.
func (p *Project) warnOfNoChoice() {
	if m := p.Sources.Member; !p.Settings.On(settings.Reroute) || m != nil && m.Settings.On(settings.Reroute) {
		return
	}
	if routes, err := p.Routes(context.Background()); err == nil && routes == nil {
		p.Warnings = append(p.Warnings, intake.Plain("The roads have no loops, so --reroute has nothing to choose.")...)
	}
}
