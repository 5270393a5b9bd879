mod on_device;
mod planning;
