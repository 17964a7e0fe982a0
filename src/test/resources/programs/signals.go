package main

import (
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

func fault() {
	defer func() { fmt.Println("recovered:", recover() != nil) }()
	var nowhere *int
	*nowhere = 1
}

func main() {
	arrived := make(chan os.Signal, 1)
	signal.Notify(arrived, syscall.SIGUSR1)
	syscall.Kill(os.Getpid(), syscall.SIGUSR1)
	fmt.Println(<-arrived)
	fault()
}
