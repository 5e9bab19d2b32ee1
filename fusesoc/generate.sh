#!/bin/sh
exec recogen fusesoc "$1"
