% Each UAV takes its strongest station that has room:
%   mobilitysim run --controller "octave-cli --quiet examples/strongest.m"
% It uses only what MATLAB has too, but MATLAB itself was not tried.
messages = fopen('/dev/stdin');
while true
    % Octave's fgetl looks past the end of the line, and so would wait for the next message.
    line = fscanf(messages, '%[^\n]', 1);
    if isempty(line)
        break
    end
    fread(messages, 1);
    message = jsondecode(line);

    if strcmp(message.type, 'start')
        capacities = [message.stations.capacity];
        fprintf('%s\n', jsonencode(struct('name', 'strongest')));
    elseif strcmp(message.type, 'decide')
        room = capacities;
        stations = zeros(1, numel(message.uavs));
        for uav = 1:numel(message.uavs)
            gainsDb = message.uavs(uav).gainsDb;
            gainsDb(room == 0) = -Inf;
            [~, stations(uav)] = max(gainsDb);
            room(stations(uav)) = room(stations(uav)) - 1;
        end
        % The simulator counts stations from 0.
        fprintf('%s\n', jsonencode(struct('stations', stations - 1)));
    end
end
