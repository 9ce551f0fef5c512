"""A radio that joins at once. The sockets are the unix port's own."""

STA_IF, STAT_GOT_IP, STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = 0, 3, -2, -3


class WLAN:
    def __init__(self, interface):
        self.joined = False

    def active(self, on):
        pass

    def connect(self, ssid, key):
        self.joined = True

    def disconnect(self):
        self.joined = False

    def isconnected(self):
        return self.joined

    def status(self):
        return STAT_GOT_IP if self.joined else 0

    def ifconfig(self):
        return ("127.0.0.1",) * 4
