"""Wi-Fi, and what runs over it: names, time and MQTT."""
