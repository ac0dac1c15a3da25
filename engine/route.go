package engine

import (
	"context"
	"errors"
	"fmt"
)

// routes are the ways in which infection spreads. Each day they act in this order, which is part of what a seed
// means: add a new one at the end.
var routes = []*route{
	&kernelRoute,
	&localRoute,
	&shipmentRoute,
	&animalVehicleRoute,
	&productVehicleRoute,
	&personRoute,
	&veterinarianRoute,
	&directContactRoute,
	&indirectContactRoute,
	&localAreaRoute,
	&airborneRoute,
}

// A route declares all that the rest of Hato needs to know about one way of spread.
type route struct {
	// cause marks its events, and name stands for that in the tables. A new route takes the next free number.
	cause Cause
	name  string
	// section is where its parameters are.
	section string
	// english and spanish name it for readers.
	english, spanish string
	// stream gives its random numbers. A new route takes a free number from firstRouteStream on.
	stream purpose
	// contact says which restrictions stop it, and tracing how it is found. Neither has a default.
	contact contactKind
	tracing traceability
	// install joins it to the daily loop, if the model uses it.
	install func(*epidemic, *route) (used bool)
	// reproduce adds its part to the reproduction numbers. If it is nil, their notes name the route as left out.
	reproduce func(*reproducer, context.Context, *route) error
	// longRange says that it seldom reaches the same farms as other routes do.
	longRange bool
}

// A traceability says which probability of the section "tracing" finds a route's contacts.
type traceability uint8

const (
	_ traceability = iota
	untraceable
	tracedAsAnimals
	tracedAsAnimalVehicles
	tracedAsProductVehicles
	tracedAsPeople
	tracedAsVeterinarians
	traceabilities
)

func (r *route) traceable() bool { return r.tracing > untraceable }

// routeOf is by cause, and nil where that is no route. Init fills it, so that a route's own code may read it.
var routeOf [1 << 8]*route

func init() {
	for _, r := range routes {
		if err := r.check(); err != nil {
			panic(fmt.Sprintf("engine: route %q: %v", r.name, err))
		}
		routeOf[r.cause] = r
		for len(causeNames) <= int(r.cause) {
			causeNames = append(causeNames, "")
		}
		causeNames[r.cause] = r.name
	}
}

// check refuses a declaration that is incomplete, or whose cause is taken.
func (r *route) check() error {
	switch {
	case r.name == "" || r.section == "" || r.english == "" || r.spanish == "":
		return errors.New("it needs a name, a section and both labels")
	case r.stream == 0 || r.install == nil:
		return errors.New("it needs a stream and an install function")
	case r.contact == 0:
		return errors.New("it must say its kind of contact, or noContact")
	case r.tracing == 0:
		return errors.New("it must say how it is traced, or untraceable")
	case r.cause == NoCause || int(r.cause) < len(causeNames) && causeNames[r.cause] != "":
		return fmt.Errorf("cause %d is taken", r.cause)
	}
	return nil
}

func installRoutes(e *epidemic) {
	for _, r := range routes {
		if r.install(e, r) {
			e.routes = append(e.routes, r)
		}
	}
}

// RouteLabels gives the words for readers of a route of spread, from its name in the tables.
func RouteLabels(name string) (english, spanish string, isRoute bool) {
	for _, r := range routes {
		if r.name == name {
			return r.english, r.spanish, true
		}
	}
	return "", "", false
}
