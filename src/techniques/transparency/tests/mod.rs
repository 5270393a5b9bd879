mod city;
mod panes;
