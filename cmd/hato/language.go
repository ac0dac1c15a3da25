package main

import "errors"

type languageFlag string

func (l *languageFlag) String() string { return string(*l) }

func (l *languageFlag) Type() string { return "language" }

func (l *languageFlag) Set(value string) error {
	if value != "en" && value != "es" {
		return errors.New("write en or es")
	}
	*l = languageFlag(value)
	return nil
}
